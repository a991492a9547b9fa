package server

import (
	"net/http"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/intake"

	"github.com/labstack/echo/v4"
)

// A refusal is an error that the user may read: the status to answer with, the cause and the way
// out, and the form field at fault, if there is one.
type refusal struct {
	Status int
	Text   advice.Text
	Field  string
	// reason names the limit in the metrics, and retryAfter is in seconds.
	reason     string
	retryAfter int
}

func (r *refusal) Error() string { return r.Text.String() }

// refusalBody is a refusal as the API gives it. Value is what to send for Field, if the message advises that.
type refusalBody struct {
	Message string          `json:"message"`
	Field   string          `json:"field,omitempty"`
	Value   string          `json:"value,omitempty"`
	Advice  []advice.WayOut `json:"advice,omitempty"`
}

func (r *refusal) body(c echo.Context) refusalBody {
	body := refusalBody{Message: r.Text.Reword(wording(c)), Field: r.Field, Advice: advice.Notes{r.Text}.WaysOut()}
	for _, way := range body.Advice {
		if way.Field == r.Field {
			body.Value = way.Value
		}
	}
	return body
}

// wording returns how an answer in JSON names fields. The pages' scripts ask for the form's labels.
func wording(c echo.Context) func(advice.Part) string {
	if c.Request().Header.Get("X-Wording") == "labels" {
		return intake.Labeled
	}
	return advice.Part.String
}

func refusing(status int, format string, args ...any) *refusal {
	return &refusal{Status: status, Text: advice.Say(format, args...)}
}

func notFound(format string, args ...any) error {
	return refusing(http.StatusNotFound, format, args...)
}

// busy refuses for a limit of the whole server, and tooMany for one of a single client.
func busy(reason, message string) *refusal {
	return &refusal{Status: http.StatusServiceUnavailable, Text: advice.Text{{Words: message}}, reason: reason}
}

func tooMany(reason string, retryAfter int, message string) *refusal {
	return &refusal{Status: http.StatusTooManyRequests, Text: advice.Text{{Words: message}}, reason: reason, retryAfter: retryAfter}
}

func forbidden(field, format string, args ...any) error {
	return &refusal{Status: http.StatusForbidden, Field: field, Text: advice.Say(format, args...)}
}

func conflict(format string, args ...any) error {
	return refusing(http.StatusConflict, format, args...)
}
