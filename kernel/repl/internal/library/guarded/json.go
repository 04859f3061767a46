package guarded

import (
	"encoding/json"
	"reflect"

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
	decoder := box.Decoder{UseNumber: setting(d, "useNumber"), DisallowUnknownFields: setting(d, "disallowUnknownFields")}
	return decoder.Decode(raw, target)
}

// setting reads an option of a decoder, which has no method that tells.
func setting(d *json.Decoder, name string) bool {
	state := reflect.ValueOf(d).Elem().FieldByName("d")
	if state.Kind() != reflect.Struct {
		return false
	}
	option := state.FieldByName(name)
	return option.Kind() == reflect.Bool && option.Bool()
}
