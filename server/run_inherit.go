package server

import (
	"errors"
	"maps"
	"slices"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

// inherit returns the form with the files and settings of the run that its field "from" names, as
// if they had been sent again. A field that the form has, even empty, takes the place of the earlier.
func (s *Server) inherit(c echo.Context, f *form) (*form, error) {
	id, swap := f.text("from"), f.flag("swap")
	if id == "" || f.err != nil {
		return f, f.err
	}
	if len(f.files) > 0 || f.text("example") != "" {
		return nil, refuse("from", "from takes the files of an earlier run. Send it without files and without an example.")
	}
	earlier, err := s.store.Run(c.Request().Context(), id)
	if errors.Is(err, store.ErrNotFound) {
		return nil, refuse("from", "There is no run %s to start from. Its owner may have deleted it. Send the files instead.", prose.Quote(id))
	}
	if err != nil {
		return nil, err
	}

	merged := &form{values: maps.Clone(earlier.Settings), files: map[string]file{}}
	f.values.Del("example")
	maps.Copy(merged.values, f.values)
	merged.values.Del("swap")
	if swap != earlier.Swapped {
		merged.values.Set("swap", "true")
	}
	if earlier.Settings.Has("example") {
		return merged, nil
	}
	// Whoever has the link sees what was read. Other columns, or a picture's colors, are the owner's to show.
	for _, field := range sideFields {
		if !slices.Equal(merged.texts(field), earlier.Settings[field]) && !s.owns(c, earlier) {
			return nil, forbidden(field, "Only the owner of a run may have its files read in another way. Leave out %s, or send your own files.", field)
		}
	}
	for field, name := range earlier.Files {
		data, err := s.store.Upload(c.Request().Context(), earlier.ID, field)
		if err != nil {
			return nil, err
		}
		merged.files[field] = file{name: name, data: data}
	}
	return merged, nil
}
