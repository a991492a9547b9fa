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
	// reason names the limit in the metrics, and retryAfter is in seconds.
	reason     string
	retryAfter int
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

// busy refuses for a limit of the whole server, and tooMany for one of a single client.
func busy(reason, message string) *refusal {
	return &refusal{Status: http.StatusServiceUnavailable, Message: message, reason: reason}
}

func tooMany(reason string, retryAfter int, message string) *refusal {
	return &refusal{Status: http.StatusTooManyRequests, Message: message, reason: reason, retryAfter: retryAfter}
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
