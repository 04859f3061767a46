package peers

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/dev/family"
)

// TPLibProgram is the name of TPLib's solver.
const TPLibProgram = "compute_ext_rays"

// TPLib solves a system with the given compute_ext_rays. The time is that of
// the whole process, and is set even if the run is cancelled.
func TPLib(ctx context.Context, program string, s family.System) (Answer, error) {
	var input strings.Builder
	left, right := family.Strings(s.A, "-oo"), family.Strings(s.B, "-oo")
	for i := range left {
		fmt.Fprintf(&input, "[%s,%s]\n", strings.Join(right[i], ","), strings.Join(left[i], ","))
	}
	text, cpu, err := output(ctx, input.String(), program, strconv.Itoa(s.Cols()))
	answer := Answer{Time: cpu}
	if err != nil {
		return answer, err
	}
	for _, line := range strings.Fields(text) {
		ray, err := parseRay(strings.Split(strings.Trim(line, "[]"), ","), "-oo", s.Cols())
		if err != nil {
			return answer, fmt.Errorf("%s: %w", program, err)
		}
		answer.Rays = append(answer.Rays, ray)
	}
	sortRays(answer.Rays)
	return answer, nil
}
