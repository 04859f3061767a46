package wire_test

import (
	"fmt"

	"github.com/tropkernel/tropkernel/kernel/wire"
)

func ExampleCodec() {
	client, _ := wire.NewCodec("hmac-sha256", "secret")
	server, _ := wire.NewCodec("hmac-sha256", "secret")

	request, _ := client.NewMessage("execute_request", nil, map[string]string{"code": "1 + 1"})
	frames := client.Encode(request)

	received, _ := server.Decode(frames)
	fmt.Println(received.Header.Type, string(received.Content))
	_, err := server.Decode(frames)
	fmt.Println(err)
	// Output:
	// execute_request {"code":"1 + 1"}
	// replayed signature
}
