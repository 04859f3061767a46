package exercise

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

func isBlank(answer any) bool {
	if w, ok := answer.(tropical.Worksheet); ok {
		return reflect.ValueOf(w).IsZero()
	}
	text, isText := answer.(string)
	return answer == nil || isText && strings.TrimSpace(text) == ""
}

// read turns an answer into a matrix. "none" becomes one with no entries.
func read(answer any, f tropical.Semifield) (tropical.Matrix, error) {
	switch answer := answer.(type) {
	case tropical.Matrix:
		if answer.Semifield() != f && !isNone(answer) {
			return answer, fmt.Errorf("it is in %v, and this exercise needs %v", answer.Semifield(), f)
		}
		return answer, nil
	case tropical.Scalar:
		return read(answer.Semifield().Vector(answer), f)
	case string:
		if strings.EqualFold(strings.TrimSpace(answer), "none") {
			return f.Zeros(0, 0), nil
		}
		// A bar may part two matrices, and feedback puts a vector in parentheses.
		answer = strings.TrimSpace(strings.ReplaceAll(answer, "|", " "))
		if strings.HasPrefix(answer, "(") && strings.HasSuffix(answer, ")") {
			answer = answer[1 : len(answer)-1]
		}
		return f.Parse(answer)
	case int:
		return f.FromInts([][]int{{answer}})
	case float64:
		return f.FromFloats([][]float64{{answer}})
	case []int:
		return f.FromInts([][]int{answer})
	case []float64:
		return f.FromFloats([][]float64{answer})
	case []tropical.Scalar:
		return f.FromScalars([][]tropical.Scalar{answer})
	case [][]int:
		return f.FromInts(answer)
	case [][]float64:
		return f.FromFloats(answer)
	case [][]tropical.Scalar:
		return f.FromScalars(answer)
	}
	return tropical.Matrix{}, fmt.Errorf("it has type %T, and should be text, a matrix, a scalar or numbers", answer)
}

func isNone(m tropical.Matrix) bool {
	rows, cols := m.Dims()
	return rows == 0 || cols == 0
}

func height(m tropical.Matrix) int { rows, _ := m.Dims(); return rows }
func width(m tropical.Matrix) int  { _, cols := m.Dims(); return cols }

func shape(m tropical.Matrix) string { return fmt.Sprintf("%d×%d", height(m), width(m)) }

// fit gives an answer the wanted shape, turning a vector if need be, or says what is wrong.
func fit(answer tropical.Matrix, rows, cols int) (tropical.Matrix, string) {
	switch isVector := rows == 1 || cols == 1; {
	case isNone(answer):
		return answer, "there is an answer"
	case height(answer) == rows && width(answer) == cols:
		return answer, ""
	case isVector && height(answer) == cols && width(answer) == rows:
		return answer.T(), ""
	case isVector && (height(answer) == 1 || width(answer) == 1):
		return answer, fmt.Sprintf("the number of entries should be %d, not %d", rows*cols, height(answer)*width(answer))
	}
	return answer, fmt.Sprintf("your answer is %s, and should be %d×%d", shape(answer), rows, cols)
}

// indices reads row i of an answer as numbers from 1 to limit, and returns them from 0.
func indices(answer tropical.Matrix, i, limit int, what string) ([]int, string) {
	list := make([]int, width(answer))
	for j := range list {
		n, ok := answer.At(i, j).Int64()
		if !ok || n < 1 || n > int64(limit) {
			return nil, fmt.Sprintf("%s is not a %s: they are numbered from 1 to %d", number(answer.At(i, j)), what, limit)
		}
		list[j] = int(n) - 1
	}
	return list, ""
}
