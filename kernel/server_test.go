package kernel

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/internal/zmtp/zmtptest"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

func TestKernelInfo(t *testing.T) {
	c := startKernel(t).attach("a")
	assert.Equal(t, `status {"execution_state":"starting"}`, summary(c.receive(iopub)))
	for _, ch := range []channel{shell, control} {
		reply, outputs := c.ask(ch, "kernel_info_request", "{}")
		assert.Empty(t, outputs)
		for _, want := range []string{`"status":"ok"`, `"protocol_version":"5.5"`, `"mimetype":"text/x-go"`, `"supported_features":[]`} {
			assert.Contains(t, reply, want)
		}
		assert.NotContains(t, reply, "null")
		assert.NotContains(t, reply, `""`)
	}
}

func TestRepliesOnShellAndControl(t *testing.T) {
	c := startKernel(t).attach("a")
	for _, test := range []struct{ request, content, want string }{
		{"complete", `{"code":"𝟘 ⊕ 𝟙é rest","cursor_pos":6}`, `{"status":"ok","matches":["𝟙é𝟙é"],"cursor_start":4,"cursor_end":6,
			"metadata":{"_jupyter_types_experimental":[{"start":4,"end":6,"text":"𝟙é𝟙é","type":"variable","signature":"int"}]}}`},
		{"complete", `{"code":"𝟘 ","cursor_pos":99}`, `{"status":"ok","matches":[],"cursor_start":2,"cursor_end":2,"metadata":{"_jupyter_types_experimental":[]}}`},
		{"inspect", `{"code":"𝟘⊕x","cursor_pos":2,"detail_level":1}`, `{"status":"ok","found":true,"data":{"text/plain":"𝟘⊕𝟘⊕"},"metadata":{}}`},
		{"inspect", `{"code":"ab","cursor_pos":-1}`, `{"status":"ok","found":true,"data":{"text/plain":""},"metadata":{}}`},
		{"inspect", `{"code":"unknown"}`, `{"status":"ok","found":false,"data":{},"metadata":{}}`},
		{"is_complete", `{"code":"incomplete"}`, `{"status":"incomplete","indent":"\t"}`},
		{"is_complete", `{"code":"invalid"}`, `{"status":"invalid"}`},
		{"comm_info", `{"target_name":"t"}`, `{"status":"ok","comms":{"c1":{"target_name":"t"}}}`},
		{"history", `{"hist_access_type":"tail","n":5}`, `{"status":"ok","history":[]}`},
	} {
		for _, ch := range []channel{shell, control} {
			reply, _ := c.ask(ch, test.request+"_request", test.content)
			assert.JSONEq(t, test.want, reply, test.content)
		}
	}
}

func TestACellOnControlWaitsItsTurnAndHoldsUpNothing(t *testing.T) {
	k := startKernel(t)
	c := k.attach("a")
	c.block(`{"code":"hang"}`)
	second := c.send(control, "execute_request", `{"code":""}`)
	reply, _ := c.ask(control, "inspect_request", `{"code":"x"}`)
	assert.Contains(t, reply, `"found":true`)
	k.release <- struct{}{}
	assert.JSONEq(t, plainReply("ok", 2), c.reply(control, second))
}

func TestHistory(t *testing.T) {
	c := startKernel(t).attach("a")
	for _, code := range []string{"value 1", "print (a)", "value 1", "fail\nnow"} {
		c.execute(fmt.Sprintf(`{"code":%q}`, code))
	}
	c.execute(`{"code":"value 2","store_history":false}`)
	for query, want := range map[string]string{
		`"tail","n":2`: `[[1,3,"value 1"],[1,4,"fail\nnow"]]`,
		`"tail","n":0`: `[]`,
		`"range","start":1,"stop":3,"output":true`: `[[1,1,["value 1","1"]],[1,2,["print (a)",null]]]`,
		`"range","session":1,"start":4`:            `[[1,4,"fail\nnow"]]`,
		`"range","session":-1`:                     `[]`,
		`"search","pattern":"v*"`:                  `[[1,1,"value 1"],[1,3,"value 1"]]`,
		`"search","pattern":"v*","unique":true`:    `[[1,3,"value 1"]]`,
		`"search","pattern":"*(?)"`:                `[[1,2,"print (a)"]]`,
		`"search","pattern":"f*w"`:                 `[[1,4,"fail\nnow"]]`,
	} {
		reply, _ := c.ask(shell, "history_request", `{"hist_access_type":`+query+`}`)
		assert.JSONEq(t, `{"status":"ok","history":`+want+`}`, reply, query)
	}
}

func TestMessagesWithoutAReply(t *testing.T) {
	k := startKernel(t)
	c := k.attach("a")
	assert.Empty(t, c.outputs(c.send(shell, "novel_request", "{}")))
	k.awaitLog(`unknown type "novel_request"`)
	c.ask(shell, "kernel_info_request", "{}") // its reply must be the first
}

func TestCommsLearnOfTheirBacklog(t *testing.T) {
	k := startKernel(t)
	c := k.attach("a")
	c.block(`{"code":"hang"}`)
	var sent []*wire.Message
	for _, id := range []string{"c1", "c2", "c1"} {
		sent = append(sent, c.send(shell, "comm_msg", `{"comm_id":"`+id+`","data":{}}`))
	}
	require.Eventually(t, func() bool { return k.Waiting() == len(sent) }, zmtptest.Patience, time.Millisecond)
	k.release <- struct{}{}
	for i, want := range []string{`"c1","data":{"more":true}`, `"c2","data":{"more":false}`, `"c1","data":{"more":false}`} {
		assert.Equal(t, []string{`comm_msg {"comm_id":` + want + `}`}, c.outputs(sent[i]))
	}
}

func TestBadMessagesAreDroppedAndLogged(t *testing.T) {
	for _, ch := range []channel{shell, control} {
		k := startKernel(t)
		c := k.attach("a")
		first, frames := c.frames("kernel_info_request", nil, "{}")
		c.conns[ch].Send(frames...)
		c.reply(ch, first)
		c.outputs(first)

		c.conns[ch].Send(frames...)
		k.awaitLog("replayed signature")
		_, frames = c.frames("shutdown_request", nil, "{}")
		frames[1][0] ^= 1
		c.conns[ch].Send(frames...)
		k.awaitLog("wrong signature")
		c.conns[ch].Send([]byte("junk"))
		k.awaitLog("no <IDS|MSG> delimiter")
		c.send(ch, "shutdown_request", `{"restart":"yes"}`)
		k.awaitLog("malformed message: shutdown_request")
		c.send(shell, "execute_request", `{}`)
		k.awaitLog("execute_request: it has no code")

		last := c.send(ch, "kernel_info_request", "{}")
		c.reply(ch, last)
		assert.Equal(t, last.Header.ID, parentID(c.receive(iopub)), "nothing was published in between")
	}
}

func TestUnreadLogHoldsUpNothing(t *testing.T) {
	reader, writer := io.Pipe()
	log := newLogger(writer)
	for i := range 1000 {
		log.printf("line %d", i)
	}
	go func() {
		log.lines <- ""
		<-log.done
		_ = writer.Close()
	}()
	text, err := io.ReadAll(reader)
	require.NoError(t, err)
	assert.Contains(t, string(text), "line 0\n")
	assert.Contains(t, string(text), "log lines were left out")
}

func TestClientsShareOutputAndCanReturn(t *testing.T) {
	k := startKernel(t)
	c, watcher := k.attach("a"), k.attach("b")
	cell := c.block(`{"code":"hang"}`)
	for _, conn := range c.conns {
		require.NoError(t, conn.Raw.Close())
	}
	k.release <- struct{}{}
	assert.Contains(t, watcher.outputs(cell), `stream {"name":"stdout","text":"blocked"}`)

	reply, _ := watcher.execute(`{"code":""}`)
	assert.JSONEq(t, plainReply("ok", 2), reply)
	reply, _ = k.attach("a").execute(`{"code":""}`)
	assert.JSONEq(t, plainReply("ok", 3), reply)
}

func TestWelcomeNamesItsTopic(t *testing.T) {
	k := startKernel(t)
	c := k.attach("a")
	c.conns[iopub] = zmtptest.Dial(t, k.sockets[iopub].Addr(), zmq4.Sub, "")
	c.conns[iopub].Subscribe("kernel.")
	welcome := c.receive(iopub)
	assert.Equal(t, `iopub_welcome {"subscription":"kernel."}`, summary(welcome))
	assert.Equal(t, [][]byte{[]byte("kernel.")}, welcome.Route)
}

func TestShutdownRepliesAndFlushes(t *testing.T) {
	for ch, restart := range map[channel]bool{control: true, shell: false} {
		k := startKernel(t)
		c := k.attach("a")
		request := c.send(ch, "shutdown_request", fmt.Sprintf(`{"restart":%t}`, restart))
		k.awaitExit()
		want := fmt.Sprintf(`{"status":"ok","restart":%t}`, restart)
		assert.Equal(t, want, c.reply(ch, request))
		assert.Equal(t, []string{"shutdown_reply " + want}, c.outputs(request))
	}
}

func TestShutdownDoesNotWaitForEver(t *testing.T) {
	for _, code := range []string{"block", "hang"} {
		k := startKernel(t)
		c := k.attach("a")
		c.block(`{"code":"` + code + `"}`)
		request := c.send(control, "shutdown_request", "{}")
		k.awaitExit()
		assert.JSONEq(t, `{"status":"ok","restart":false}`, c.reply(control, request))
	}
}

func TestIPCWithoutAKey(t *testing.T) {
	t.Chdir(t.TempDir()) // the path of a socket must be short
	k := startKernelOn(t, connection{Transport: "ipc", IP: "kernel", Ports: ports{Shell: 1, Control: 2, Stdin: 3, IOPub: 4, Heartbeat: 5}})
	c := k.attach("a")
	files, _ := filepath.Glob("*")
	assert.Equal(t, []string{"kernel-1", "kernel-2", "kernel-3", "kernel-4", "kernel-5"}, files)

	c.send(control, "shutdown_request", "{}")
	assert.Empty(t, c.conns[control].Receive()[1], "the signature")
	k.awaitExit()
	files, _ = filepath.Glob("*")
	assert.Empty(t, files)
}

func TestBadConnectionFiles(t *testing.T) {
	const allPorts = `"shell_port":1,"control_port":2,"stdin_port":3,"iopub_port":4,"hb_port":5`
	path := filepath.Join(t.TempDir(), "connection.json")
	require.ErrorContains(t, Run(t.Context(), path, io.Discard), "cannot read the connection file")
	for content, want := range map[string]string{
		`ports`:                "is not a Jupyter connection file",
		`{"shell_port":1}`:     "control_port is missing",
		`{"shell_port":70000}`: "shell_port is missing or out of range (70000)",
		`{"registration_port":9,"transport":"ipc"}`:             "needs the tcp transport",
		`{"transport":"udp",` + allPorts + `}`:                  "must be tcp or ipc",
		`{"curve_secretkey":"k",` + allPorts + `}`:              "CurveZMQ",
		`{"key":"k","signature_scheme":"odd",` + allPorts + `}`: `unknown signature scheme "odd"`,
	} {
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		assert.ErrorContains(t, Run(t.Context(), path, io.Discard), want)
	}
}

func TestPortInUseIsNamed(t *testing.T) {
	address := startKernel(t).sockets[shell].Addr().String()
	conn := connection{Transport: "tcp", IP: "127.0.0.1"}
	require.NoError(t, json.Unmarshal([]byte(address[strings.LastIndexByte(address, ':')+1:]), &conn.IOPub))
	_, err := listen(t.Context(), conn, io.Discard)
	assert.ErrorContains(t, err, "cannot open the iopub channel")
}
