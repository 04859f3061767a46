package kernel

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/kernel/internal/zmtp/zmtptest"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

func plainReply(status string, count int) string {
	return fmt.Sprintf(`{"status":%q,"execution_count":%d,"payload":[],"user_expressions":{}}`, status, count)
}

func TestExecutePublishesInputAndResult(t *testing.T) {
	reply, outputs := startKernel(t).attach("a").execute(`{"code":"value 𝟘","from_the_future":1}`)
	assert.JSONEq(t, plainReply("ok", 1), reply)
	assert.Equal(t, []string{
		`execute_input {"execution_count":1,"code":"value 𝟘"}`,
		`execute_result {"execution_count":1,"data":{"text/plain":"𝟘"},"metadata":{}}`,
	}, outputs)
}

func TestDisplays(t *testing.T) {
	c := startKernel(t).attach("a")
	_, outputs := c.execute(`{"code":"show [1, 2]"}`)
	assert.Equal(t, []string{
		`display_data {"data":{"application/json":[1,2],"text/plain":"a"},"metadata":{"tropkernel":"` + version.Number + `"},"transient":{}}`,
		`display_data {"data":{"text/plain":"b"},"metadata":{},"transient":{"display_id":"id"}}`,
		`update_display_data {"data":{"text/plain":"c"},"metadata":{},"transient":{"display_id":"id"}}`,
		`clear_output {"wait":true}`,
	}, outputs[1:])

	_, outputs = c.execute(`{"code":"show [1,"}`)
	assert.Contains(t, outputs[1], `"application/json":"[1,"`, "what is not JSON goes as a string")
}

func TestFailureIsBothPublishedAndReplied(t *testing.T) {
	reply, outputs := startKernel(t).attach("a").execute(`{"code":"fail why","user_expressions":{"a":"value 1"}}`)
	const fields = `"ename":"Failure","evalue":"why","traceback":["line 1"]`
	assert.JSONEq(t, `{"status":"error","execution_count":1,`+fields+`,"payload":[],"user_expressions":{}}`, reply)
	assert.Equal(t, []string{"error {" + fields + "}"}, outputs[1:])
}

func TestCounterRisesOnlyWithHistory(t *testing.T) {
	c := startKernel(t).attach("a")
	c.execute(`{"code":"print a"}`)

	reply, outputs := c.execute(`{"code":"print b","store_history":false}`)
	assert.JSONEq(t, plainReply("ok", 1), reply)
	assert.Contains(t, outputs, `stream {"name":"stdout","text":"b"}`)

	for _, code := range []string{"", "print c", "value 1", "show 1", "fail d"} {
		reply, outputs = c.execute(fmt.Sprintf(`{"code":%q,"silent":true,"store_history":true}`, code))
		assert.Contains(t, reply, `"execution_count":1`)
		assert.Empty(t, outputs, code)
	}
	reply, _ = c.execute(`{"code":""}`)
	assert.JSONEq(t, plainReply("ok", 2), reply)
}

func TestUserExpressionsFailOneByOne(t *testing.T) {
	reply, _ := startKernel(t).attach("a").execute(`{"code":"","user_expressions":{"a":"fail no","b":"value 2"}}`)
	assert.JSONEq(t, `{"status":"ok","execution_count":1,"payload":[],"user_expressions":{
		"a":{"status":"error","ename":"Failure","evalue":"no","traceback":["line 1"]},
		"b":{"status":"ok","data":{"text/plain":"2"},"metadata":{}}}}`, reply)
}

func TestStopOnError(t *testing.T) {
	for options, want := range map[string]string{
		``:                       plainReply("aborted", 1),
		`,"stop_on_error":false`: plainReply("ok", 2),
	} {
		k := startKernel(t)
		c := k.attach("a")
		failing := c.block(`{"code":"block"` + options + `}`)
		info := c.send(shell, "kernel_info_request", "{}")
		queued := c.send(shell, "execute_request", `{"code":""}`)
		require.Eventually(t, func() bool { return k.Waiting() == 2 }, zmtptest.Patience, time.Millisecond)
		k.release <- struct{}{}

		assert.Contains(t, c.reply(shell, failing), `"status":"error"`)
		later := c.send(shell, "execute_request", `{"code":""}`)
		assert.Contains(t, c.reply(shell, info), `"status":"ok"`)
		assert.JSONEq(t, want, c.reply(shell, queued))
		assert.Equal(t, options == "", len(c.outputs(queued)) == 0, "an aborted cell has only busy and idle")
		assert.Contains(t, c.reply(shell, later), `"status":"ok"`)
	}
}

func TestSilentFailureAbortsNothing(t *testing.T) {
	c := startKernel(t).attach("a")
	failing := c.send(shell, "execute_request", `{"code":"fail x","silent":true}`)
	queued := c.send(shell, "execute_request", `{"code":""}`)
	c.reply(shell, failing)
	assert.JSONEq(t, plainReply("ok", 1), c.reply(shell, queued))
}

func TestInterrupt(t *testing.T) {
	c := startKernel(t).attach("a")
	reply, _ := c.ask(control, "interrupt_request", "{}")
	assert.JSONEq(t, `{"status":"ok"}`, reply, "with no cell running")

	cell := c.block(`{"code":"block"}`)
	reply, _ = c.ask(control, "kernel_info_request", "{}")
	assert.Contains(t, reply, `"status":"ok"`, "control answers during a cell")
	c.conns[heartbeat].Send([]byte{}, []byte{})
	assert.Equal(t, [][]byte{{}, {}}, c.conns[heartbeat].Receive())

	c.ask(control, "interrupt_request", "{}")
	assert.Contains(t, c.reply(shell, cell), `"traceback":["Interrupted: stopped"]`)
	reply, _ = c.execute(`{"code":""}`)
	assert.JSONEq(t, plainReply("ok", 2), reply)
}

func TestBugInTheEvaluatorCostsOneRequest(t *testing.T) {
	k := startKernel(t)
	c := k.attach("a")
	reply, outputs := c.execute(`{"code":"crash oops"}`)
	assert.Contains(t, reply, `"execution_count":1,"ename":"InternalError"`)
	assert.Contains(t, outputs[1], "oops")
	reply, _ = c.ask(shell, "inspect_request", `{"code":"crash"}`)
	assert.Contains(t, reply, `"status":"error"`)
	k.awaitLog("internal error: in Inspect")
	reply, _ = c.execute(`{"code":""}`)
	assert.JSONEq(t, plainReply("ok", 2), reply)
}

func TestHelpGoesToThePager(t *testing.T) {
	c := startKernel(t).attach("a")
	for code, want := range map[string]string{"?a.B": "a.B", " a.B? ": "a.B", "??x": "xx"} {
		reply, _ := c.execute(fmt.Sprintf(`{"code":%q}`, code))
		assert.Contains(t, reply, `"payload":[{"source":"page","data":{"text/plain":"`+want+`"},"start":0}]`)
	}
	reply, _ := c.execute(`{"code":"?unknown"}`)
	assert.Contains(t, reply, `"payload":[]`)
	_, outputs := c.execute(`{"code":"print why?"}`)
	assert.Contains(t, outputs, `stream {"name":"stdout","text":"why?"}`)
}

const asking = `{"code":"ask n?","allow_stdin":true}`

func (c *client) answer(question *wire.Message, value string) {
	_, frames := c.frames("input_reply", question, `{"value":"`+value+`"}`)
	c.conns[stdin].Send(frames...)
}

func TestInputComesFromTheClientThatRanTheCell(t *testing.T) {
	k := startKernel(t)
	c, other := k.attach("a"), k.attach("b")
	cell := c.send(shell, "execute_request", asking)
	question := c.receive(stdin)
	assert.Equal(t, `input_request {"prompt":"n?","password":false}`, summary(question))
	assert.Equal(t, cell.Header.ID, parentID(question))

	other.answer(nil, "theirs")
	k.awaitLog("no cell is waiting")
	c.answer(nil, "ours")
	assert.Contains(t, c.outputs(cell)[1], `"text/plain":"ours"`)
}

func TestLateInputDoesNotAnswerTheNextQuestion(t *testing.T) {
	c := startKernel(t).attach("a")
	cell := c.send(shell, "execute_request", asking)
	stale := c.receive(stdin)
	c.ask(control, "interrupt_request", "{}")
	assert.Contains(t, c.reply(shell, cell), `"status":"error"`)

	cell = c.send(shell, "execute_request", asking)
	fresh := c.receive(stdin)
	c.answer(stale, "late")
	c.answer(fresh, "timely")
	assert.Contains(t, c.outputs(cell)[1], `"text/plain":"timely"`)
}

func TestInputFails(t *testing.T) {
	k := startKernel(t)
	c := k.attach("a")
	reply, _ := c.execute(`{"code":"ask n?","allow_stdin":false}`)
	assert.Contains(t, reply, "does not accept input")

	cell := c.send(shell, "execute_request", asking)
	c.answer(c.receive(stdin), `\u0004`)
	assert.Contains(t, c.reply(shell, cell), `"evalue":"EOF"`)

	reply, _ = k.attach("").execute(asking)
	assert.Contains(t, reply, "not connected for input")
}
