// Package wire encodes, signs, verifies and decodes the messages of the Jupyter
// protocol. It knows nothing of sockets or of what a message asks for.
//
// On the wire a message is a list of frames: any routing frames, the delimiter
// "<IDS|MSG>", a signature, four JSON objects (header, parent header, metadata,
// content) and any binary buffers. The signature covers the four objects,
// exactly as they were sent.
package wire

import "encoding/json"

// Version is the version of the Jupyter protocol that messages declare.
const Version = "5.5"

// A Header identifies a message and says what kind it is.
type Header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// A Message is one Jupyter message. Parent, Metadata and Content each hold a
// JSON object, and nil stands for the empty one.
type Message struct {
	Route    [][]byte // the frames before the delimiter: identities, or an IOPub topic
	Header   Header
	Parent   json.RawMessage
	Metadata json.RawMessage
	Content  json.RawMessage
	Buffers  [][]byte

	// rawHeader is the header as it was received. A reply quotes it whole,
	// since a client may have added fields of its own.
	rawHeader json.RawMessage
}
