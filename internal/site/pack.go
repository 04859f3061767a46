package site

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"math"
	"slices"
)

// The kernel must be small even from a host that does not compress, and gzip is
// all that every browser can unpack. In machine code it finds few long repeats,
// since the same instructions recur with other numbers in them. So pack first
// moves those numbers to streams of their own, which saves about a fifth.
//
// For example, Go compiles two calls in a row to
//
//	i64.const 0x31ec0053; call 603; br_if 15;  i64.const 0x31ec0055; call 613; br_if 13
//
// where the constant is the address to return to. The instructions left behind
// are now twice the same, and the second address and depth are stored as their
// differences from the first, 2 and -2, which recur all over the program.
//
// The packed form is the gzip of the streams' lengths, 4 bytes each, and then the
// streams. web/unpack.js reverses it. A byte that only looks like one of these
// instructions is treated as one by both sides, so neither has to parse the code.
const (
	streamBefore       = iota // the sections before the code
	streamAfter               // and those after it
	streamInstructions        // the code, less the operands below
	streamTables              // the tables of jumps, as differences from byte to byte
	streamOffsets             // of loads and stores
	streamCalls
	streamInt32s
	streamInt64s
	streamReturns  // i64 constants of the greatest length, as differences
	streamBranches // as differences
	streamCount
)

const (
	kindCode, kindData = 10, 11

	opTable    = 0x0e // in streamInstructions, two bytes follow it with the table's length
	opEnd      = 0x0b
	opInt32    = 0x41
	opInt64    = 0x42 // in streamInstructions, 1 follows it for streamReturns and 0 otherwise
	maxOperand = 5    // bytes; each but the last has its top bit set
)

var streamOf = [256]int{
	0x03: streamOffsets, // no instruction, but the alignment that comes before an offset
	0x0c: streamBranches, 0x0d: streamBranches, 0x10: streamCalls, opInt32: streamInt32s, opInt64: streamInt64s,
}

// pack compresses a WebAssembly program, as Go's linker wrote it.
func pack(program []byte) []byte {
	var streams [streamCount][]byte
	var previous [streamCount][maxOperand]byte
	program = joinData(program)
	start, end := section(program, kindCode)
	streams[streamBefore], streams[streamAfter] = program[:start], program[end:]
	for code := program[start:end]; len(code) > 0; {
		op, stream := code[0], streamOf[code[0]]
		code = code[1:]
		streams[streamInstructions] = append(streams[streamInstructions], op)
		if op == opTable {
			length, last := tableLength(streams[streamInstructions], code), byte(0)
			streams[streamInstructions] = binary.LittleEndian.AppendUint16(streams[streamInstructions], length)
			for _, b := range code[:length] {
				streams[streamTables], last = append(streams[streamTables], b-last), b
			}
			code = code[length:]
		}
		if stream == 0 {
			continue
		}
		length := min(1, len(code))
		for length < min(maxOperand, len(code)) && code[length-1] >= 0x80 {
			length++
		}
		if op == opInt64 {
			streams[streamInstructions] = append(streams[streamInstructions], byte(length/maxOperand))
			stream += length / maxOperand
		}
		for k, b := range code[:length] {
			if stream >= streamReturns {
				b, previous[stream][k] = b&0x80|(b-previous[stream][k])&0x7f, b
			}
			streams[stream] = append(streams[stream], b)
		}
		code = code[length:]
	}

	var lengths []byte
	for _, stream := range streams {
		lengths = binary.LittleEndian.AppendUint32(lengths, uint32(len(stream)))
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, 8) // 9 takes twice as long, for a thousandth
	for _, part := range append([][]byte{lengths}, streams[:]...) {
		_, _ = w.Write(part) // a buffer takes everything
	}
	_ = w.Close()
	return packed.Bytes()
}

// tableLength returns about how many bytes at the start of code are the table with
// which every Go function resumes: "local.get 0; br_table", a count, and rising numbers.
func tableLength(before, code []byte) uint16 {
	count, _ := binary.Uvarint(code)
	if !bytes.HasSuffix(before, []byte{0x20, 0, opTable}) {
		return 0
	}
	return uint16(min(count+2, uint64(len(code)), math.MaxUint16))
}

// section finds the body of a section. After a header of 8 bytes, a program is a
// list of sections, each with a kind and a length.
func section(program []byte, kind byte) (start, end int) {
	for at := 8; at < len(program); at = end {
		length, width := binary.Uvarint(program[at+1:])
		start = at + 1 + width
		if end = start + int(length); program[at] == kind {
			return start, end
		}
	}
	return 0, 0
}

// joinData gives the program the same initial memory in one segment. The linker
// cuts out runs of zeros, and the addresses of its 100,000 pieces compress far
// worse than the zeros do.
func joinData(program []byte) []byte {
	start, end := section(program, kindData)
	if start == 0 {
		return program
	}
	data := program[start:end]
	number := func() int {
		value, width := binary.Uvarint(data)
		data = data[width:]
		return int(value)
	}
	var memory []byte
	for range number() {
		// A segment is: 0, i32.const, its address, end, its length, and its bytes.
		_, _, address, _, length := number(), number(), number(), number(), number()
		memory = append(memory, make([]byte, max(address+length-len(memory), 0))...)
		data = data[copy(memory[address:], data[:length]):]
	}
	joined := append(binary.AppendUvarint([]byte{1, 0, opInt32, 0, opEnd}, uint64(len(memory))), memory...)
	// The old length ends just before start, and all its bytes but the last have the top bit set.
	for start--; program[start-1] >= 0x80; {
		start--
	}
	return slices.Concat(program[:start], binary.AppendUvarint(nil, uint64(len(joined))), joined, program[end:])
}
