package api

import (
	"errors"
	"maps"
	"slices"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/httpx"
	"earthmover/server/internal/intake"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

// inherit returns the form with the files and settings of the run that its field "from" names, as
// if they had been sent again. A field that the form has, even empty, takes the place of the earlier.
func (h *Handler) inherit(c echo.Context, f *intake.Form) (*intake.Form, error) {
	id, swap := f.Text("from"), f.Flag("swap")
	if id == "" || f.Err != nil {
		return f, f.Err
	}
	if len(f.Inputs) > 0 || f.Text("example") != "" {
		return nil, advice.Refuse("from", "from takes the files of an earlier run. Send it without files and without an example.")
	}
	earlier, err := h.Store.Run(c.Request().Context(), id)
	if errors.Is(err, store.ErrNotFound) {
		return nil, advice.Refuse("from", "There is no run %s to start from. Its owner may have deleted it. Send the files instead.", prose.Quote(id))
	}
	if err != nil {
		return nil, err
	}

	merged := &intake.Form{Values: maps.Clone(earlier.Settings)}
	f.Values.Del("example")
	maps.Copy(merged.Values, f.Values)
	merged.Values.Del("swap")
	if swap != earlier.Swapped {
		merged.Values.Set("swap", "true")
	}
	if earlier.Settings.Has("example") {
		return merged, nil
	}
	// Whoever has the link sees what was read. Other columns, or a picture's colors, are the owner's to show.
	for _, field := range intake.Where(intake.Field.OfOneFile) {
		if !slices.Equal(merged.Texts(field.Name), earlier.Settings[field.Name]) && !httpx.Owns(c, earlier) {
			return nil, httpx.Forbidden(field.Name, "Only the owner of a run may have its files read in another way. Leave out %s, or send your own files.", advice.Field(field.Name))
		}
	}
	for field, name := range earlier.Files {
		data, err := h.Store.Upload(c.Request().Context(), earlier.ID, field)
		if err != nil {
			return nil, err
		}
		merged.Inputs = append(merged.Inputs, intake.Input{Field: field, Name: name, Data: data})
	}
	return merged, nil
}
