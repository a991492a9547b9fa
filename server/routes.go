package server

import (
	"earthmover/server/internal/httpx"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

func (s *Server) routes() {
	s.echo.HTTPErrorHandler = s.answerError
	s.apiRoutes(s.echo)
	s.pageRoutes(s.echo)
	s.lessonRoutes(s.echo)
	s.echo.Use(s.observe, s.admit, httpx.PaceBodies(s.config.second), s.site.CheckOrigin, s.clients.LimitClients)
}

func (s *Server) apiRoutes(e *echo.Echo) {
	httpx.Get(e, "/healthz", s.showHealth)
	httpx.Get(e, "/metrics", s.metrics.show())
	httpx.Get(e, "/api/v1/openapi.json", showOpenAPI)
	httpx.Get(e, "/api/v1/methods", listMethods)
	httpx.Get(e, "/api/v1/examples", listExamples)
	httpx.Get(e, "/api/v1/examples/:name/thumbnail.png", s.showExampleThumbnail)
	e.POST("/api/v1/readings", s.createReading)
	e.POST("/api/v1/runs", s.createRun)

	const run = "/api/v1/runs/:id"
	httpx.Get(e, run, s.showRun)
	e.DELETE(run, s.deleteRun)
	e.POST(run+"/delete", s.deleteRun) // a form without JavaScript cannot send DELETE
	e.POST(run+"/cancel", s.cancelRun)
	e.GET(run+"/progress", s.followRun)
	httpx.Get(e, run+"/figures/:file", s.showFigure)
	httpx.Get(e, run+"/preview.png", s.showPreview)
	httpx.Get(e, run+"/morph.gif", s.showMorph)
	httpx.Get(e, run+"/morph.png", s.showMoment)
	httpx.Get(e, run+"/recolored.png", s.showRecolored)
	httpx.Get(e, run+"/plan.csv", s.downloadPlan)
	httpx.Get(e, run+"/points.csv", s.downloadPoints)
	httpx.Get(e, run+"/history.csv", s.downloadHistory)
}

func (s *Server) lessonRoutes(e *echo.Echo) {
	httpx.Get(e, "/lessons", showLessons)
	httpx.Get(e, "/lessons/:lesson", showLesson)
	httpx.Get(e, "/lessons/:lesson/runs/:run", solveLessonRun())
	httpx.Get(e, "/lessons/:lesson/pictures/:problem/:file", s.showLessonPicture)
}

func (s *Server) pageRoutes(e *echo.Echo) {
	e.Use(securityHeaders)
	httpx.Get(e, "/", s.showHome)
	httpx.Get(e, "/static/*", serveStatic)

	// The pages of a run.
	httpx.Get(e, "/runs/:id", s.showRunPage)
	httpx.Get(e, "/runs/:id/embed", s.showRunEmbed)
	httpx.Get(e, "/runs/:id/scene", s.showScene)
	httpx.Get(e, "/runs/:id/before.jpg", s.showPhoto(viz.Source, 2000))
	httpx.Get(e, "/runs/:id/palette.jpg", s.showPhoto(viz.Target, 480))

	httpx.Get(e, "/playground", showPlayground)
	httpx.Get(e, "/playground/embed", showPlaygroundEmbed)
	e.GET("/playground/socket", s.newPlaygrounds().play)
}
