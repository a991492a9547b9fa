// Package web holds the pages' templates and static files, which are compiled into the program.
package web

import "embed"

// Files has three folders. In templates/, NAME.html and its parts NAME_*.html make up one page inside
// layout.html. Everything in static/ is served as it is. Each file in lessons/ is one lesson.
//
//go:embed templates static lessons
var Files embed.FS
