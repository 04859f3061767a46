// Package heap stands in for the functions of the standard package container/heap
// in cells. They do little but call a cell's methods, which compiled code can do
// only by reflection. These make the same calls in the same order.
package heap

import "container/heap"

// Init puts the elements in heap order.
func Init(h heap.Interface) {
	size := h.Len()
	for at := size / 2; at > 0; at-- {
		sink(h, at-1, size)
	}
}

// Push adds x.
func Push(h heap.Interface, x any) {
	h.Push(x)
	rise(h, h.Len()-1)
}

// Pop removes and returns the least element.
func Pop(h heap.Interface) any {
	last := h.Len() - 1
	h.Swap(0, last)
	sink(h, 0, last)
	return h.Pop()
}

// Remove removes and returns element i.
func Remove(h heap.Interface, i int) any {
	if last := h.Len() - 1; last != i {
		h.Swap(i, last)
		settle(h, i, last)
	}
	return h.Pop()
}

// Fix restores the order after element i has changed.
func Fix(h heap.Interface, i int) { settle(h, i, h.Len()) }

func settle(h heap.Interface, at, size int) {
	if sink(h, at, size) == at {
		rise(h, at)
	}
}

// rise moves an element up until its parent is not greater.
func rise(h heap.Interface, at int) {
	for parent := (at - 1) / 2; parent != at && h.Less(at, parent); parent = (at - 1) / 2 {
		h.Swap(parent, at)
		at = parent
	}
}

// sink moves an element down until neither child is less, and returns where it ends.
func sink(h heap.Interface, at, size int) int {
	for child := 2*at + 1; 0 <= child && child < size; child = 2*at + 1 {
		if child+1 < size && h.Less(child+1, child) {
			child++
		}
		if !h.Less(child, at) {
			break
		}
		h.Swap(at, child)
		at = child
	}
	return at
}
