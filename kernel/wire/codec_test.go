package wire

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const testHeader = `{"msg_id":"1","msg_type":"kernel_info_request","subshell_id":null}`

func newCodec(t testing.TB, key string) *Codec {
	t.Helper()
	codec, err := NewCodec("hmac-sha256", key)
	require.NoError(t, err)
	return codec
}

func signed(c *Codec, header, parent, metadata, content string) [][]byte {
	parts := [][]byte{[]byte(header), []byte(parent), []byte(metadata), []byte(content)}
	return append([][]byte{[]byte(delimiter), c.sign(parts)}, parts...)
}

func TestSignatureIsTheHexHMACOfTheFourParts(t *testing.T) {
	// RFC 4231, test case 2, cut in four.
	frames := signed(newCodec(t, "Jefe"), "what do ", "ya want ", "for ", "nothing?")
	assert.Equal(t, "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843", string(frames[1]))
}

func TestEverySchemeRoundTrips(t *testing.T) {
	for scheme := range schemes {
		codec, err := NewCodec(scheme, "key")
		require.NoError(t, err)
		sent, err := codec.NewMessage("stream", nil, map[string]string{"text": "<𝟘>"})
		require.NoError(t, err)
		sent.Route, sent.Buffers = [][]byte{[]byte("a"), {}}, [][]byte{{0, 1}}

		got, err := codec.Decode(codec.Encode(sent))
		require.NoError(t, err, scheme)
		assert.Equal(t, sent.Header, got.Header)
		assert.Equal(t, sent.Route, got.Route)
		assert.Equal(t, sent.Buffers, got.Buffers)
		assert.Equal(t, `{"text":"<𝟘>"}`, string(got.Content))
		assert.Equal(t, "{}", string(got.Parent))
		assert.Equal(t, "{}", string(got.Metadata))
	}
	_, err := NewCodec("hmac-crc32", "key")
	assert.ErrorContains(t, err, `unknown signature scheme "hmac-crc32"`)
}

func TestHeadersAreFreshAndRepliesQuoteTheirParentWhole(t *testing.T) {
	codec := newCodec(t, "key")
	request, err := codec.Decode(signed(codec, testHeader, "{}", "{}", "{}"))
	require.NoError(t, err)
	first, err := codec.NewMessage("status", request, nil)
	require.NoError(t, err)
	second, err := codec.NewMessage("status", first, nil)
	require.NoError(t, err)

	assert.Equal(t, testHeader, string(first.Parent))
	assert.Contains(t, string(second.Parent), first.Header.ID)
	assert.Equal(t, "{}", string(first.Content))
	assert.NotEqual(t, first.Header.ID, second.Header.ID)
	assert.NotEqual(t, newCodec(t, "key").session, first.Header.Session)
	_, err = time.Parse(time.RFC3339, first.Header.Date)
	require.NoError(t, err)

	_, err = codec.NewMessage("status", nil, []int{1})
	assert.ErrorContains(t, err, "not a JSON object")
}

func TestDecodeRefuses(t *testing.T) {
	codec := newCodec(t, "key")
	with := func(i int, frame string) [][]byte {
		frames := signed(codec, testHeader, "{}", "{}", "{}")
		frames[i] = []byte(frame)
		return frames
	}
	for name, c := range map[string]struct {
		frames [][]byte
		want   error
	}{
		"no frames":       {nil, ErrMalformed},
		"no delimiter":    {with(0, "x"), ErrMalformed},
		"too few frames":  {signed(codec, testHeader, "{}", "{}", "{}")[:5], ErrMalformed},
		"no signature":    {with(1, ""), ErrSignature},
		"another key":     {signed(newCodec(t, "other"), testHeader, "{}", "{}", "{}"), ErrSignature},
		"changed content": {with(5, "{ }"), ErrSignature},
		"broken JSON":     {signed(codec, testHeader, "{}", "{}", "{"), ErrMalformed},
		"a list":          {signed(codec, testHeader, "[]", "{}", "{}"), ErrMalformed},
		"an empty part":   {signed(codec, testHeader, "{}", "", "{}"), ErrMalformed},
		"no type":         {signed(codec, `{"msg_id":"1"}`, "{}", "{}", "{}"), ErrMalformed},
		"a numeric type":  {signed(codec, `{"msg_id":"1","msg_type":5}`, "{}", "{}", "{}"), ErrMalformed},
	} {
		_, err := codec.Decode(c.frames)
		assert.ErrorIs(t, err, c.want, name)
	}
}

func TestReplayIsRefusedHoweverItIsDressed(t *testing.T) {
	codec := newCodec(t, "key")
	frames := signed(codec, testHeader, "{}", "{}", "{}")
	_, err := codec.Decode(frames)
	require.NoError(t, err)

	_, err = codec.Decode(slices.Concat([][]byte{[]byte("route")}, frames, [][]byte{[]byte("buffer")}))
	require.ErrorIs(t, err, ErrReplayed)
	frames[1] = bytes.ToUpper(frames[1])
	_, err = codec.Decode(frames)
	assert.ErrorIs(t, err, ErrSignature)
}

func TestReplayGuardKeepsItsWindowInBoundedMemory(t *testing.T) {
	var guard replayGuard
	signature := func(i int) []byte { return fmt.Appendf(nil, "%032x", i) }
	for i := range 2*replayWindow + 10 {
		if !guard.admit(signature(i)) || guard.admit(signature(max(0, i+1-replayWindow))) {
			require.Failf(t, "wrong verdict", "at signature %d", i)
		}
	}
	assert.LessOrEqual(t, len(guard.newer)+len(guard.older), 2*replayWindow)
}

func TestEmptyKeyTurnsSigningOff(t *testing.T) {
	codec := newCodec(t, "")
	frames := signed(codec, testHeader, "{}", "{}", "{}")
	assert.Empty(t, frames[1])
	frames[1] = []byte("anything")
	for range 2 {
		_, err := codec.Decode(frames)
		assert.NoError(t, err)
	}
}

// FuzzDecode cuts its input into frames at each newline. Signing is off, so that
// the fuzzer gets past the signature.
func FuzzDecode(f *testing.F) {
	f.Add([]byte("id\n<IDS|MSG>\n\n" + testHeader + "\n{}\nnull\n{\"code\":\"1\"}\nbuffer"))
	f.Add([]byte("<IDS|MSG>\n<IDS|MSG>\n{}\n{}\n{}\n{}"))
	open, locked := newCodec(f, ""), newCodec(f, "key")
	f.Fuzz(func(t *testing.T, data []byte) {
		frames := bytes.Split(data, []byte("\n"))
		_, err := locked.Decode(frames)
		require.Error(t, err)

		m, err := open.Decode(frames)
		if err != nil {
			require.ErrorIs(t, err, ErrMalformed)
			return
		}
		again, err := open.Decode(open.Encode(m))
		require.NoError(t, err)
		assert.Equal(t, m.Header, again.Header)
		assert.Equal(t, m.Content, again.Content)
		reply, err := open.NewMessage("reply", m, nil)
		require.NoError(t, err)
		assert.True(t, json.Valid(reply.Parent))
	})
}
