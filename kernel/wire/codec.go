package wire

import (
	"bytes"
	"crypto/hmac"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// The reasons for which Decode refuses a message. Its errors wrap one of them.
var (
	ErrMalformed = errors.New("malformed message")
	ErrSignature = errors.New("wrong signature")
	ErrReplayed  = errors.New("replayed signature")
)

const delimiter = "<IDS|MSG>"

var (
	partNames = [...]string{"header", "parent header", "metadata", "content"}

	schemes = map[string]func() hash.Hash{
		"hmac-md5":    md5.New,
		"hmac-sha1":   sha1.New,
		"hmac-sha224": sha256.New224,
		"hmac-sha256": sha256.New,
		"hmac-sha384": sha512.New384,
		"hmac-sha512": sha512.New,
	}
)

// A Codec is one party's end of a Jupyter connection: it has its own session
// id, and remembers the signatures that it has accepted. It is safe for
// concurrent use.
type Codec struct {
	key     []byte
	hash    func() hash.Hash
	session string
	made    atomic.Uint64
	seen    replayGuard
}

// NewCodec returns a Codec for the signature_scheme and key of a connection
// file. An empty scheme means hmac-sha256, and an empty key turns signing off.
func NewCodec(scheme, key string) (*Codec, error) {
	if scheme == "" || key == "" {
		scheme = "hmac-sha256"
	}
	newHash, ok := schemes[scheme]
	if !ok {
		known := strings.Join(slices.Sorted(maps.Keys(schemes)), ", ")
		return nil, fmt.Errorf("unknown signature scheme %q: use one of %s", scheme, known)
	}
	return &Codec{key: []byte(key), hash: newHash, session: strings.ToLower(rand.Text())}, nil
}

// NewMessage returns a message with a fresh header and the JSON form of
// content. The parent, which may be nil, is the message that caused it.
func (c *Codec) NewMessage(msgType string, parent *Message, content any) (*Message, error) {
	m := &Message{Header: Header{
		ID:       c.session + "_" + strconv.FormatUint(c.made.Add(1), 10),
		Type:     msgType,
		Session:  c.session,
		Username: "tropkernel",
		Date:     time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
		Version:  Version,
	}}
	if parent != nil {
		m.Parent = parent.rawHeader
		if m.Parent == nil {
			m.Parent = parent.Header.marshal()
		}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // it would double the size of a table
	if err := encoder.Encode(content); err != nil {
		return nil, fmt.Errorf("cannot encode a %s: %w", msgType, err)
	}
	var ok bool
	if m.Content, ok = asObject(text.Bytes()); !ok {
		return nil, fmt.Errorf("cannot encode a %s: its content is not a JSON object", msgType)
	}
	return m, nil
}

// Encode returns the signed frames of m. They share memory with m.
func (c *Codec) Encode(m *Message) [][]byte {
	parts := [][]byte{m.Header.marshal(), m.Parent, m.Metadata, m.Content}
	for i, part := range parts {
		if len(part) == 0 {
			parts[i] = []byte("{}")
		}
	}
	return slices.Concat(m.Route, [][]byte{[]byte(delimiter), c.sign(parts)}, parts, m.Buffers)
}

// Decode verifies frames and returns their message, which shares memory with
// them. No JSON is parsed unless the signature is right and new.
func (c *Codec) Decode(frames [][]byte) (*Message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 {
		return nil, fmt.Errorf("%w: no %s delimiter", ErrMalformed, delimiter)
	}
	body := frames[at+1:]
	if len(body) < 1+len(partNames) {
		return nil, fmt.Errorf("%w: %d frames follow the delimiter, and 5 are needed", ErrMalformed, len(body))
	}
	signature, parts, buffers := body[0], body[1:1+len(partNames)], body[1+len(partNames):]
	if len(c.key) > 0 {
		if !hmac.Equal(signature, c.sign(parts)) {
			return nil, ErrSignature
		}
		if !c.seen.admit(signature) {
			return nil, ErrReplayed
		}
	}

	m := &Message{Route: frames[:at:at], Buffers: buffers}
	for i, field := range []*json.RawMessage{&m.rawHeader, &m.Parent, &m.Metadata, &m.Content} {
		var ok bool
		if *field, ok = asObject(parts[i]); !ok || !json.Valid(parts[i]) {
			return nil, fmt.Errorf("%w: the %s is not a JSON object", ErrMalformed, partNames[i])
		}
	}
	if err := json.Unmarshal(m.rawHeader, &m.Header); err != nil {
		return nil, fmt.Errorf("%w: header: %w", ErrMalformed, err)
	}
	if m.Header.ID == "" || m.Header.Type == "" {
		return nil, fmt.Errorf("%w: the header needs a msg_id and a msg_type", ErrMalformed)
	}
	return m, nil
}

func (c *Codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return []byte{}
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// asObject reports whether JSON text is an object. It takes null for the empty
// object, since that is what a nil map becomes in Go.
func asObject(text []byte) (json.RawMessage, bool) {
	text = bytes.TrimSpace(text)
	if string(text) == "null" {
		return json.RawMessage("{}"), true
	}
	return text, len(text) > 0 && text[0] == '{'
}

func (h Header) marshal() []byte {
	text, _ := json.Marshal(h) // strings always marshal
	return text
}
