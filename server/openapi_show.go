package server

import (
	_ "embed"

	"github.com/labstack/echo/v4"
)

//go:embed openapi.json
var openAPI []byte

func showOpenAPI(c echo.Context) error { return sendDrawn(c, echo.MIMEApplicationJSON, openAPI) }
