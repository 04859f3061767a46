package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
)

// A recorder is a front end that notes each call as "kind:text".
type recorder struct {
	calls []string
	times []time.Time
	lines []string // the user's input; it waits for ever after the last
	fail  error
}

func (r *recorder) note(kind, text string) {
	r.calls, r.times = append(r.calls, kind+":"+text), append(r.times, time.Now())
}
func (r *recorder) Stream(name, text string)            { r.note(name, text) }
func (r *recorder) Display(id string, b display.Bundle) { r.note("display", id+b["text/plain"]) }
func (r *recorder) Update(id string, b display.Bundle)  { r.note("update", id+b["text/plain"]) }
func (r *recorder) Clear(wait bool)                     { r.note("clear", fmt.Sprint(wait)) }

func (r *recorder) Input(ctx context.Context, prompt string) (string, error) {
	r.note("input", prompt)
	if r.fail != nil {
		return "", r.fail
	}
	if len(r.lines) == 0 {
		<-ctx.Done()
		return "", ctx.Err()
	}
	line := r.lines[0]
	r.lines = r.lines[1:]
	return line, nil
}

func (r *recorder) run(c *Console, cell func()) []string {
	detach := c.Attach(context.Background(), r)
	cell()
	detach()
	return r.calls
}

func plain(v any) display.Bundle { return display.Bundle{"text/plain": fmt.Sprint(v)} }

// inBubble runs a test on a clock that moves only when it sleeps.
func inBubble(t *testing.T, name string, test func(*testing.T, *Console, *recorder)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { test(t, New(), new(recorder)) })
	})
}

func TestOutput(t *testing.T) {
	inBubble(t, "is batched and in order", func(t *testing.T, c *Console, r *recorder) {
		assert.Equal(t, []string{"stdout:ab", "stderr:c", "display:1", "stdout:d"}, r.run(c, func() {
			fmt.Fprint(c.Stdout(), "a")
			fmt.Fprint(c.Stdout(), "b")
			fmt.Fprint(c.Stderr(), "c")
			c.Display("", plain(1))
			fmt.Fprint(c.Stdout(), "d")
		}))
	})
	inBubble(t, "arrives while the cell runs, in whole characters", func(t *testing.T, c *Console, r *recorder) {
		assert.Equal(t, []string{"stdout:a", "stdout:𝟘", "stdout:\uFFFD", "stdout:\uFFFD\uFFFD"}, r.run(c, func() {
			for _, b := range []byte("a𝟘\xff\xf0\x9d") {
				_, _ = c.Stdout().Write([]byte{b})
				time.Sleep(time.Second)
			}
		}))
	})
	inBubble(t, "between cells goes to the next", func(t *testing.T, c *Console, r *recorder) {
		r.run(c, func() {})
		fmt.Fprint(c.Stdout(), "late ")
		time.Sleep(time.Second)
		restore := c.Mute()
		fmt.Fprint(c.Stdout(), "muted ")
		restore()
		assert.Empty(t, r.calls)
		assert.Equal(t, []string{"stdout:late next"}, new(recorder).run(c, func() { fmt.Fprint(c.Stdout(), "next") }))
	})
	inBubble(t, "keeps the last of many updates", func(t *testing.T, c *Console, r *recorder) {
		assert.Equal(t, []string{"display:x0", "update:x9999", "display:x1", "update:x2"}, r.run(c, func() {
			c.Display("x", plain(0))
			for i := range 10000 {
				c.Update("x", plain(i))
			}
			c.Display("x", plain(1))
			c.Update("x", plain(2))
		}))
	})
	inBubble(t, "of an animation is never capped", func(t *testing.T, c *Console, r *recorder) {
		assert.Equal(t, []string{"update:old!", "clear:true", "display:4999"}, r.run(c, func() {
			c.Update("old", plain("!"))
			for i := range 5000 {
				c.Display("", plain(i))
				c.Clear(true)
			}
		}))
	})
}

func TestFloods(t *testing.T) {
	inBubble(t, "of text", func(t *testing.T, c *Console, r *recorder) {
		const line, count = "⊕⊕⊕⊕⊕⊕⊕\n", 100000
		calls := r.run(c, func() {
			for range count {
				fmt.Fprint(c.Stdout(), line)
			}
			fmt.Fprint(c.Stdout(), "done\n")
		})
		require.Len(t, calls, 3)
		head, tail := strings.TrimPrefix(calls[0], "stdout:"), strings.TrimPrefix(calls[2], "stdout:")
		assert.InDelta(t, maxText, len(head)+strings.Count(head, "\n"), utf8.UTFMax)
		assert.NotContains(t, head, "\uFFFD")
		assert.Contains(t, calls[1], "at most 1 MB of text")
		assert.Contains(t, calls[1], fmt.Sprint("not shown: ", count*len(line)+5-len(head)-len(tail), "."))
		assert.True(t, strings.HasPrefix(tail, line) && strings.HasSuffix(tail, "done\n"), tail)
		assert.Equal(t, []string{"stdout:next"}, new(recorder).run(c, func() { fmt.Fprint(c.Stdout(), "next") }))
	})
	inBubble(t, "of displays", func(t *testing.T, c *Console, r *recorder) {
		calls := r.run(c, func() {
			for i := range 5000 {
				c.Display("", plain(i))
			}
		})
		require.Len(t, calls, maxBlocks+1)
		assert.Contains(t, calls[maxBlocks], "Displays not shown: 4000.")
	})
	inBubble(t, "of large displays", func(t *testing.T, c *Console, r *recorder) {
		large := display.Bundle{"text/html": strings.Repeat("x", 10<<20)}
		calls := r.run(c, func() {
			for range 5 {
				c.Display("", large)
			}
		})
		require.Len(t, calls, 4)
		assert.Contains(t, calls[3], "32 MB of displays")
	})
	inBubble(t, "stay within the server's rates", func(t *testing.T, c *Console, r *recorder) {
		r.run(c, func() {
			for range 200 {
				c.Clear(false)
				for range 400 {
					fmt.Fprint(c.Stdout(), strings.Repeat("<", 300))
					fmt.Fprint(c.Stderr(), "x")
				}
				time.Sleep(40 * time.Millisecond)
			}
		})
		require.Greater(t, len(r.calls), 2000)
		first, size := 0, 0
		for i, call := range r.calls {
			for size += wireSize([]byte(call)); r.times[i].Sub(r.times[first]) > 3*time.Second; first++ {
				size -= wireSize([]byte(r.calls[first]))
			}
			require.Less(t, i-first, 3000)
			require.Less(t, size, 3000000)
		}
	})
}

func TestInput(t *testing.T) {
	inBubble(t, "comes after the prompt", func(t *testing.T, c *Console, r *recorder) {
		r.lines = []string{"1 2 left over", "3", endOfInput}
		var a, b, d int
		r.run(c, func() {
			fmt.Fprint(c.Stdout(), "n? ")
			_, err := fmt.Fscan(c.Stdin(), &a, &b)
			assert.NoError(t, err)
		})
		assert.Equal(t, []string{"stdout:n? ", "input:"}, r.calls)
		r.run(c, func() {
			_, err := fmt.Fscan(c.Stdin(), &d, &d)
			assert.ErrorIs(t, err, io.EOF)
		})
		assert.Equal(t, []int{1, 2, 3}, []int{a, b, d})
	})
	inBubble(t, "fails aloud when not allowed", func(t *testing.T, c *Console, r *recorder) {
		r.fail = errors.New("not allowed")
		assert.Equal(t, []string{"input:", "stderr:Cannot read input: not allowed\n"}, r.run(c, func() {
			_, err := c.Stdin().Read(make([]byte, 1))
			assert.ErrorIs(t, err, r.fail)
		}))
		_, err := c.Stdin().Read(make([]byte, 1))
		assert.ErrorIs(t, err, errNoCell)
	})
	inBubble(t, "ends with the cell", func(t *testing.T, c *Console, r *recorder) {
		failure := make(chan error)
		assert.Equal(t, []string{"input:", "stdout:meanwhile"}, r.run(c, func() {
			go func() {
				_, err := c.Stdin().Read(make([]byte, 1))
				failure <- err
			}()
			synctest.Wait()
			fmt.Fprint(c.Stdout(), "meanwhile")
		}))
		assert.ErrorIs(t, <-failure, context.Canceled)
	})
}

// bound returns the console's version of a package's symbol.
func bound[T any](t *testing.T, c *Console, path, name string, actual T) T {
	symbols := map[string]reflect.Value{name: reflect.ValueOf(actual)}
	require.NoError(t, c.Bind(path, symbols))
	return symbols[name].Interface().(T)
}

// joined merges neighbouring batches of one stream.
func joined(calls []string) []string {
	var merged []string
	previous := ""
	for _, call := range calls {
		kind, text, _ := strings.Cut(call, ":")
		if kind == previous && strings.HasPrefix(kind, "std") {
			merged[len(merged)-1] += text
		} else {
			merged = append(merged, call)
		}
		previous = kind
	}
	return merged
}

func TestStandardFiles(t *testing.T) {
	var sessions sync.WaitGroup
	for i := range 3 {
		c := New()
		t.Cleanup(func() { assert.NoError(t, c.Close()) })
		stdin, stdout := bound(t, c, "os", "Stdin", os.Stdin), bound(t, c, "os", "Stdout", os.Stdout)
		stderr := bound(t, c, "os", "Stderr", os.Stderr)
		printf, fprint := bound(t, c, "fmt", "Printf", fmt.Printf), bound(t, c, "fmt", "Fprint", fmt.Fprint)
		newScanner := bound(t, c, "bufio", "NewScanner", bufio.NewScanner)
		bound(t, c, "log", "SetFlags", log.SetFlags)(0)
		logPrint := bound(t, c, "log", "Print", log.Print)
		long := strings.Repeat("⊕", readSize)
		sessions.Go(func() {
			r := &recorder{lines: []string{"typed"}}
			r.run(c, func() {
				_, _ = stdout.WriteString(long)
				_, _ = printf("%d", i)
				_, _ = fprint(stderr, "a")
				_, _ = fprint(stdout, "b")
				_, _ = stderr.WriteString("c")
				c.Display("", plain("d"))
				lines := newScanner(stdin)
				lines.Scan()
				logPrint(lines.Text())
				_, _ = stdout.WriteString("last")
				assert.NoError(t, stdout.Close())
			})
			assert.Equal(t, []string{
				fmt.Sprint("stdout:", long, i), "stderr:a", "stdout:b", "stderr:c", "display:d", "input:", "stderr:typed\n", "stdout:last",
			}, joined(r.calls))
		})
	}
	sessions.Wait()
}
