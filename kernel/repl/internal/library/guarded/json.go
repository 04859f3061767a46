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
	"encoding/json.Marshal": func(v any) ([]byte, error) {
		data, err := json.Marshal(v)
		return data, box.MarshalError(err)
	},
	"encoding/json.MarshalIndent": func(v any, prefix, indent string) ([]byte, error) {
		data, err := json.MarshalIndent(v, prefix, indent)
		return data, box.MarshalError(err)
	},
	"encoding/json.Encoder.Encode": func(e *json.Encoder, v any) error { return box.MarshalError(e.Encode(v)) },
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
