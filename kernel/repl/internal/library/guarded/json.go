package guarded

import (
	"encoding/json"
	"runtime"
	"sync"
	"weak"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
)

// jsonFunctions lets encoding/json see through boxes.
var jsonFunctions = map[string]any{
	"encoding/json.Marshal": func(v any) (data []byte, err error) {
		err = encoding(v, func() error { data, err = json.Marshal(v); return err })
		return data, err
	},
	"encoding/json.MarshalIndent": func(v any, prefix, indent string) (data []byte, err error) {
		err = encoding(v, func() error { data, err = json.MarshalIndent(v, prefix, indent); return err })
		return data, err
	},
	"encoding/json.Encoder.Encode": func(e *json.Encoder, v any) error {
		return encoding(v, func() error { return e.Encode(v) })
	},
	"encoding/json.Unmarshal": func(data []byte, v any) error {
		if target, ok := box.Target(v); ok {
			return new(box.Decoder).Decode(data, target)
		}
		return json.Unmarshal(data, v)
	},
	"encoding/json.Decoder.Decode": decodeJSON,
	"encoding/json.Decoder.UseNumber": func(d *json.Decoder) {
		d.UseNumber()
		settingsOf(d).UseNumber = true
	},
	"encoding/json.Decoder.DisallowUnknownFields": func(d *json.Decoder) {
		d.DisallowUnknownFields()
		settingsOf(d).DisallowUnknownFields = true
	},
}

// encoding surveys v, and then calls encode.
func encoding(v any, encode func() error) error {
	var survey box.Survey
	defer survey.Release()
	if err := survey.Marshal(v); err != nil {
		return err
	}
	return box.MarshalError(encode())
}

// decoderSettings has what cells have asked of each live decoder, which has no method that tells.
var decoderSettings sync.Map // weak.Pointer[json.Decoder] → *box.Decoder

func settingsOf(d *json.Decoder) *box.Decoder {
	key := weak.Make(d)
	settings, known := decoderSettings.LoadOrStore(key, new(box.Decoder))
	if !known {
		runtime.AddCleanup(d, decoderSettings.Delete, any(key))
	}
	return settings.(*box.Decoder)
}

func decodeJSON(d *json.Decoder, v any) error {
	target, ok := box.Target(v)
	if !ok {
		return d.Decode(v)
	}
	var raw json.RawMessage
	if err := d.Decode(&raw); err != nil {
		return err
	}
	decoder := *settingsOf(d) // a copy, since it is for one use
	return decoder.Decode(raw, target)
}
