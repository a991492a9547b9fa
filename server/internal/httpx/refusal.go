package httpx

import (
	"net/http"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/intake"

	"github.com/labstack/echo/v4"
)

// A Refusal is an error that the user may read: the status to answer with, the cause and the way
// out, and the form field at fault, if there is one.
type Refusal struct {
	Status int
	Text   advice.Text
	Field  string
	// Reason names the limit in the metrics, and RetryAfter is in seconds.
	Reason     string
	RetryAfter int
}

func (r *Refusal) Error() string { return r.Text.String() }

// Wording returns how an answer in JSON names fields. The pages' scripts ask for the form's labels.
func Wording(c echo.Context) func(advice.Part) string {
	if c.Request().Header.Get("X-Wording") == "labels" {
		return intake.Labeled
	}
	return advice.Part.String
}

// Refuse refuses with any status. The functions below know theirs.
func Refuse(status int, format string, args ...any) *Refusal {
	return &Refusal{Status: status, Text: advice.Say(format, args...)}
}

func NotFound(format string, args ...any) error {
	return Refuse(http.StatusNotFound, format, args...)
}

// Busy refuses for a limit of the whole server, and tooMany for one of a single client.
func Busy(reason, message string) *Refusal {
	return &Refusal{Status: http.StatusServiceUnavailable, Text: advice.Text{{Words: message}}, Reason: reason}
}

func tooMany(reason string, retryAfter int, message string) *Refusal {
	return &Refusal{Status: http.StatusTooManyRequests, Text: advice.Text{{Words: message}}, Reason: reason, RetryAfter: retryAfter}
}

func Forbidden(field, format string, args ...any) error {
	return &Refusal{Status: http.StatusForbidden, Field: field, Text: advice.Say(format, args...)}
}

func Conflict(format string, args ...any) error {
	return Refuse(http.StatusConflict, format, args...)
}
