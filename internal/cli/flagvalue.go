package cli

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A parsedFlag is a flag whose value is checked as it is given, so that a bad one is wrong usage.
type parsedFlag[T any] struct {
	value T
	given bool
	text  string
	kind  string // how the help names its value
	parse func(string) (T, error)
}

func (f *parsedFlag[T]) String() string { return f.text }
func (f *parsedFlag[T]) Type() string   { return f.kind }

func (f *parsedFlag[T]) Set(text string) error {
	value, err := f.parse(text)
	if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "tropical: "))
	}
	f.value, f.given, f.text = value, true, text
	return nil
}

func newFlag[T any](kind string, parse func(string) (T, error)) *parsedFlag[T] {
	return &parsedFlag[T]{kind: kind, parse: parse}
}

// oneOf parses the names of values. Those in listed are offered after a mistake.
func oneOf[T any](values map[string]T, listed string) func(string) (T, error) {
	return func(text string) (T, error) {
		value, ok := values[strings.ToLower(text)]
		if !ok {
			return value, errors.New("use " + listed)
		}
		return value, nil
	}
}

// orList joins words as in "a, b or c".
func orList[S ~string](words []S) string {
	var list []string
	for _, word := range words {
		list = append(list, string(word))
	}
	last := len(list) - 1
	return strings.Join(list[:last], ", ") + " or " + list[last]
}

func parsePositive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("use a whole number, 1 or more")
	}
	return n, nil
}

type shard struct{ k, n int }

func parseShard(text string) (shard, error) {
	first, second, _ := strings.Cut(text, "/")
	k, badK := parsePositive(first)
	n, badN := parsePositive(second)
	if badK != nil || badN != nil || k > n {
		return shard{}, errors.New("use K/N with K from 1 to N, such as 2/8")
	}
	return shard{k, n}, nil
}

// parseSize reads a size such as 500M or 1.5GiB. Every unit is a power of 1024,
// as for Slurm, and a number with no unit counts so many bare bytes.
func parseSize(bare float64) func(string) (int64, error) {
	return func(text string) (int64, error) {
		m := regexp.MustCompile(`^(?i)\+?(\d+(?:\.\d+)?) ?((?:([kmgt])i?)?b?)$`).FindStringSubmatch(text)
		if m == nil {
			return 0, errors.New("use a size such as 500M or 8G")
		}
		size, err := strconv.ParseFloat(m[1], 64)
		if unit, prefix := m[2], strings.ToLower(m[3]); unit == "" {
			size *= bare
		} else if prefix != "" {
			size = math.Ldexp(size, 10*(1+strings.Index("kmgt", prefix)))
		}
		if err != nil || size < 1 || size > 1<<62 {
			return 0, fmt.Errorf("%s is out of range", text)
		}
		return int64(size), nil
	}
}
