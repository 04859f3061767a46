package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

const (
	twoTasks  = "minimize: max(f1, f2) - min(s1, s2)\nf1 = s1 + 4\nf2 = s2 + 3\n"
	nearest   = "minimize: max(x - 1, 6 - x)\n"
	unbounded = "maximize: x - y\nx >= y\n"
	hopeless  = "minimize: x - y\nx + 1 <= y\ny <= x\n"
)

func TestSolveHonoursAnObjective(t *testing.T) {
	for _, c := range []struct{ problem, flag, want string }{
		{twoTasks, "--format=json", `{"regular": true, "status": "optimal", "value": 4, "generators": [[3, 3, -1, 0], [4, 3, 0, 0]]`},
		{nearest, "--format=json", `"value": "5/2", "points": [["7/2"]], "rays": []`},
		{nearest, "--one", `"status": "optimal", "value": "5/2", "solution": ["7/2"], "names": ["x"], "proof": {`},
		{twoTasks, "--count", `{"regular": true, "status": "optimal", "value": 4, "count": 2}`},
		{twoTasks, "--format=text", "the least value of max(f1, f2) − min(s1, s2) is 4"},
		{twoTasks, "--format=latex", `\max`},
		{twoTasks, "--format=html", "Why nothing is better"},
		{unbounded, "--format=json", `{"regular": true, "status": "unbounded", "value": null, "generators": []`},
		{unbounded, "--count", `"status": "unbounded", "value": null, "count": 0}`},
		{"maximize: x\nx >= y", "--format=json", `"status": "unbounded", "value": null, "points": [], "rays": []`},
		{hopeless, "--one", `{"regular": false, "status": "infeasible", "value": null, "names": ["x", "y"], "proof": {"of": "infeasible"`},
	} {
		assert.Contains(t, answerTo(t, c.problem, "solve", "-", c.flag), c.want)
	}
	assert.Contains(t, answerTo(t, twoTasks, "solve", "-", "--count", "--format=text"), "optimal solutions: 2.")
}

func TestFormatsWithNoPlaceForTheValueTellIt(t *testing.T) {
	for _, flag := range []string{"--stream", "--format=csv"} {
		r := runWithInput(nearest, "solve", "-", flag)
		assert.Regexp(t, `7/2|3\.5`, r.stdout)
		assert.Equal(t, "tropkernel: the optimal value is 5/2\n", r.stderr)
		r = runWithInput(unbounded, "solve", "-", flag)
		assert.Equal(t, exitAnswer, r.status)
		assert.Contains(t, r.stderr, "unbounded, so no solution is optimal")
	}
}

func TestExplainRefusesAnObjective(t *testing.T) {
	r := runWithInput(twoTasks, "explain", "-")
	assert.Equal(t, exitFailure, r.status)
	assert.Contains(t, r.stderr, "line 1: this objective would be left out")
}
