// Package exercise poses problems in tropical algebra that check their own
// answers. It is preloaded in cells.
//
// A function such as [Generators] poses a problem, and [Exercise.Check] judges
// an answer by its meaning: any scaling or order of a right S passes. A wrong
// answer is told why, with a witness that can be verified by hand.
//
//	exercise.Generators("homework-1", A, B).Check("0 2; 0 2; . 0")
//
// [Generate] gives each student a system of their own. The command
// "tropkernel grade" runs the checks in a folder of notebooks and adds up the
// points; it knows an exercise by its name and its data.
//
// A problem that makes no sense, such as one with mismatched shapes, is its
// author's mistake, and posing it panics. No answer ever causes a panic.
//
// Unlike Go indices, the rows, columns and nodes in answers and in feedback are
// counted from 1, as on paper.
package exercise
