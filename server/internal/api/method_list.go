package api

import (
	"net/http"

	"earthmover/solve"

	"github.com/labstack/echo/v4"
)

// MethodBody is a method as the API gives it.
type MethodBody struct {
	Name       string          `json:"name"`
	Title      string          `json:"title"`
	Family     string          `json:"family"`
	Summary    string          `json:"summary"`
	Options    []string        `json:"options"`
	Parameters []parameterBody `json:"parameters"`
}

type parameterBody struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
}

func listMethods(c echo.Context) error {
	var methods []MethodBody
	for _, m := range solve.Methods() {
		parameters := []parameterBody{}
		for _, parameter := range m.Parameters {
			parameters = append(parameters, parameterBody{parameter.Name, parameter.Summary})
		}
		methods = append(methods, MethodBody{m.Name, m.Title, m.Family, m.Summary, append([]string{}, m.Options...), parameters})
	}
	return c.JSON(http.StatusOK, map[string]any{"methods": methods})
}
