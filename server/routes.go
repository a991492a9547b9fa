package server

import "github.com/labstack/echo/v4"

func (s *Server) routes() {
	s.echo.HTTPErrorHandler = s.answerError
	s.apiRoutes(s.echo)
	s.pageRoutes(s.echo)
}

func (s *Server) apiRoutes(e *echo.Echo) {
	e.GET("/healthz", s.showHealth)
}

func (s *Server) pageRoutes(e *echo.Echo) {
	e.Use(securityHeaders)
	e.GET("/static/*", serveStatic)

	// The pages of a run.
	_ = e
}
