package server

import (
	"fmt"
	"net/http"
)

// A refusal is an error that the user may read: the status to answer with, the cause and the way
// out, and the form field at fault, if there is one.
type refusal struct {
	Status  int    `json:"-"`
	Message string `json:"message"`
	Field   string `json:"field,omitempty"`
}

func (r *refusal) Error() string { return r.Message }

func refuse(field, format string, args ...any) error {
	return &refusal{Status: http.StatusBadRequest, Field: field, Message: fmt.Sprintf(format, args...)}
}

func notFound(format string, args ...any) error {
	return &refusal{Status: http.StatusNotFound, Message: fmt.Sprintf(format, args...)}
}

func unavailable(message string) error {
	return &refusal{Status: http.StatusServiceUnavailable, Message: message}
}

func forbidden(field, format string, args ...any) error {
	return &refusal{Status: http.StatusForbidden, Field: field, Message: fmt.Sprintf(format, args...)}
}

func conflict(format string, args ...any) error {
	return &refusal{Status: http.StatusConflict, Message: fmt.Sprintf(format, args...)}
}

func tooLarge(field, format string, args ...any) error {
	return &refusal{Status: http.StatusRequestEntityTooLarge, Field: field, Message: fmt.Sprintf(format, args...)}
}
