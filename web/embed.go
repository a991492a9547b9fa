// Package web holds the pages' templates and static files, which are compiled into the program.
package web

import "embed"

// Files has two folders. In templates/, NAME.html and its parts NAME_*.html make up one page inside
// layout.html. Everything in static/ is served as it is.
//
//go:embed templates static
var Files embed.FS
