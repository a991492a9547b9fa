//go:build purego || race

package simplex

func peek[T any](items []T, index int32) *T { return &items[index] }
