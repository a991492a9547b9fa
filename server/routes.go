package server

import (
	"net/http"

	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

func (s *Server) routes() {
	s.echo.HTTPErrorHandler = s.answerError
	s.apiRoutes(s.echo)
	s.pageRoutes(s.echo)
	s.lessonRoutes(s.echo)
	s.echo.Use(s.observe, s.admit, s.guardTransfers, s.guardStrangers, s.guardCrowds)
}

// get also answers HEAD, which uptime and link checkers send. Only websockets do without.
func get(e *echo.Echo, path string, handler echo.HandlerFunc) {
	e.Match([]string{http.MethodGet, http.MethodHead}, path, handler)
}

func (s *Server) apiRoutes(e *echo.Echo) {
	get(e, "/healthz", s.showHealth)
	get(e, "/metrics", s.metrics.show())
	get(e, "/api/v1/openapi.json", showOpenAPI)
	get(e, "/api/v1/methods", listMethods)
	get(e, "/api/v1/examples", listExamples)
	get(e, "/api/v1/examples/:name/thumbnail.png", s.showExampleThumbnail)
	e.POST("/api/v1/readings", s.createReading)
	e.POST("/api/v1/runs", s.createRun)

	const run = "/api/v1/runs/:id"
	get(e, run, s.showRun)
	e.DELETE(run, s.deleteRun)
	e.POST(run+"/delete", s.deleteRun) // a form without JavaScript cannot send DELETE
	e.POST(run+"/cancel", s.cancelRun)
	e.GET(run+"/progress", s.followRun)
	get(e, run+"/figures/:file", s.showFigure)
	get(e, run+"/preview.png", s.showPreview)
	get(e, run+"/morph.gif", s.showMorph)
	get(e, run+"/morph.png", s.showMoment)
	get(e, run+"/recolored.png", s.showRecolored)
	get(e, run+"/plan.csv", s.downloadPlan)
	get(e, run+"/points.csv", s.downloadPoints)
	get(e, run+"/history.csv", s.downloadHistory)
}

func (s *Server) lessonRoutes(e *echo.Echo) {
	get(e, "/lessons", showLessons)
	get(e, "/lessons/:lesson", showLesson)
	get(e, "/lessons/:lesson/runs/:run", solveLessonRun())
	get(e, "/lessons/:lesson/pictures/:problem/:file", s.showLessonPicture)
}

func (s *Server) pageRoutes(e *echo.Echo) {
	e.Use(securityHeaders)
	get(e, "/", s.showHome)
	get(e, "/static/*", serveStatic)

	// The pages of a run.
	get(e, "/runs/:id", s.showRunPage)
	get(e, "/runs/:id/embed", s.showRunEmbed)
	get(e, "/runs/:id/scene", s.showScene)
	get(e, "/runs/:id/before.jpg", s.showPhoto(viz.Source, 2000))
	get(e, "/runs/:id/palette.jpg", s.showPhoto(viz.Target, 480))

	get(e, "/playground", showPlayground)
	get(e, "/playground/embed", showPlaygroundEmbed)
	e.GET("/playground/socket", s.newPlayroom().play)
}
