package site

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

func programOf(code, data []byte) []byte {
	program := []byte("\x00asm\x01\x00\x00\x00")
	program = append(binary.AppendUvarint(append(program, kindCode), uint64(len(code))), code...)
	program = append(binary.AppendUvarint(append(program, kindData), uint64(len(data))), data...)
	return append(program, 0, 2, 1, 'x') // a custom section
}

func TestJoiningDataFillsTheGapsWithZeros(t *testing.T) {
	long := bytes.Repeat([]byte{7}, 200)
	pieces := slices.Concat([]byte{2, 0, opInt32, 5, opEnd, 200, 1}, long, []byte{0, opInt32, 1, opEnd, 2, 8, 9})
	whole := slices.Concat([]byte{1, 0, opInt32, 0, opEnd, 205, 1}, []byte{0, 8, 9, 0, 0}, long)
	assert.Equal(t, programOf([]byte{1}, whole), joinData(programOf([]byte{1}, pieces)))
}

func TestTheScriptUnpacksAnyCode(t *testing.T) {
	node, dir := testenv.Tool(t, "node"), t.TempDir()
	script, err := scripts.ReadFile("web/unpack.js")
	require.NoError(t, err)
	const main = `import { readFileSync } from "node:fs";
		process.stdout.write(await unpack(new Blob([readFileSync(0)]).stream()));`
	require.NoError(t, os.WriteFile(filepath.Join(dir, "unpack.mjs"), append(script, main...), 0o644))

	random := rand.New(rand.NewPCG(1, 2))
	likely := []byte{0x03, 0x0d, opTable, 0x10, 0x20, opInt32, opInt64, 0, 0x7f, 0x80, 0x93, 0xff}
	// The code may end anywhere in what looks like an operand.
	for _, ending := range [][]byte{{opInt64}, {0x20, 0, opTable, 9, 1}, {opInt64, 0x80, 0x80, 0x80, 0x80, 0x80}} {
		code := make([]byte, 100_000)
		for i := range code {
			code[i] = likely[random.IntN(len(likely))]
		}
		program := programOf(slices.Concat(code, []byte{0, 0}, ending), []byte{1, 0, opInt32, 0, opEnd, 1, 9})
		command := exec.Command(node, filepath.Join(dir, "unpack.mjs"))
		command.Stdin, command.Stderr = bytes.NewReader(pack(program)), os.Stderr
		unpacked, err := command.Output()
		require.NoError(t, err)
		assert.True(t, bytes.Equal(program, unpacked), "ending in % x", ending)
	}
}
