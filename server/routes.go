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

func (s *Server) apiRoutes(e *echo.Echo) {
	get := func(path string, handler echo.HandlerFunc) {
		e.Match([]string{http.MethodGet, http.MethodHead}, path, handler)
	}
	get("/healthz", s.showHealth)
	e.GET("/metrics", s.metrics.show())
	get("/api/v1/openapi.json", showOpenAPI)
	get("/api/v1/methods", listMethods)
	get("/api/v1/examples", listExamples)
	get("/api/v1/examples/:name/thumbnail.png", s.showExampleThumbnail)
	e.POST("/api/v1/readings", s.createReading)
	e.POST("/api/v1/runs", s.createRun)

	const run = "/api/v1/runs/:id"
	get(run, s.showRun)
	e.DELETE(run, s.deleteRun)
	e.POST(run+"/delete", s.deleteRun) // a form without JavaScript cannot send DELETE
	e.POST(run+"/cancel", s.cancelRun)
	e.GET(run+"/progress", s.followRun)
	get(run+"/figures/:file", s.showFigure)
	get(run+"/preview.png", s.showPreview)
	get(run+"/morph.gif", s.showMorph)
	get(run+"/morph.png", s.showMoment)
	get(run+"/recolored.png", s.showRecolored)
	get(run+"/plan.csv", s.downloadPlan)
	get(run+"/points.csv", s.downloadPoints)
	get(run+"/history.csv", s.downloadHistory)
}

func (s *Server) lessonRoutes(e *echo.Echo) {
	pages := []string{http.MethodGet, http.MethodHead}
	e.Match(pages, "/lessons", showLessons)
	e.Match(pages, "/lessons/:lesson", showLesson)
	e.GET("/lessons/:lesson/runs/:run", solveLessonRun())
	e.GET("/lessons/:lesson/pictures/:problem/:file", s.showLessonPicture)
}

func (s *Server) pageRoutes(e *echo.Echo) {
	e.Use(securityHeaders)
	e.GET("/", s.showHome)
	e.GET("/static/*", serveStatic)

	// The pages of a run.
	pages := []string{http.MethodGet, http.MethodHead}
	e.Match(pages, "/runs/:id", s.showRunPage)
	e.Match(pages, "/runs/:id/embed", s.showRunEmbed)
	e.GET("/runs/:id/scene", s.showScene)
	e.GET("/runs/:id/before.jpg", s.showPhoto(viz.Source, 2000))
	e.GET("/runs/:id/palette.jpg", s.showPhoto(viz.Target, 480))

	e.Match(pages, "/playground", showPlayground)
	e.Match(pages, "/playground/embed", showPlaygroundEmbed)
	e.GET("/playground/socket", s.newPlayroom().play)
}
