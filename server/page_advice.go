package server

import (
	"cmp"
	"encoding/json"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"
)

// A glossary rewords notes and refusals for a page: they name the API's fields, and a person sees labels.
// It holds the label of each field, and under "field=value" that of each choice.
type glossary map[string]string

const quotation = `"(?:[^"\\]|\\.)*"`

var (
	// mentionPattern captures a field in one of two ways, then what joins a value to it, and the value. Mass, cost and
	// the like are also plain words, so they count only after "set". Quotations and file names capture nothing.
	mentionPattern = regexp.MustCompile(quotation + `|[\w-]+\.[A-Za-z]\w*|` +
		`\b(?:([Ss]et )([a-z_]+)|([a-z]+_[a-z_]+|align))\b(?:( to | is |=)([a-z]+)\b)?`)
	sentencePattern = regexp.MustCompile(`(?:` + quotation + `|.)+?(?:\. |$)`)
)

// optionFields lists the front page's options, empty.
func optionFields() []formField {
	return slices.Concat(methodOptions(), costOptions(), readingOptions(), sideOptions(sourceField), sideOptions(targetField))
}

func newGlossary(fields []formField) glossary {
	g := glossary{matrixField: "Cost matrix"}
	for _, field := range fields {
		g[field.Name] = field.Label
		for _, choice := range field.Choices {
			g[field.Name+"="+cmp.Or(choice.Value, "auto")] = choice.Label
		}
	}
	return g
}

// reword has a twin in web/static/js/home/advice.js.
func (g glossary) reword(text string) string {
	return mentionPattern.ReplaceAllStringFunc(text, func(mention string) string {
		parts := mentionPattern.FindStringSubmatch(mention)
		verb, field, joint, value := parts[1], parts[2]+parts[3], parts[4], parts[5]
		if g[field] == "" {
			return mention
		}
		if choice := g[field+"="+value]; choice != "" {
			value = "“" + choice + "”"
		}
		return verb + "“" + g[field] + "”" + joint + value
	})
}

// advised lists the fields that a text advises to set. "align is fit" only states a fact.
func (g glossary) advised(text string) (fields []string) {
	for _, parts := range mentionPattern.FindAllStringSubmatch(text, -1) {
		if field := parts[2] + parts[3]; g[field] != "" && parts[4] != " is " {
			fields = append(fields, field)
		}
	}
	return fields
}

// withoutAdvice leaves out each sentence that advises to set a field which is lacking.
func (g glossary) withoutAdvice(text string, lacking func(field string) bool) string {
	kept := slices.DeleteFunc(sentencePattern.FindAllString(text, -1), func(sentence string) bool {
		return slices.ContainsFunc(g.advised(sentence), lacking)
	})
	return strings.TrimSpace(strings.Join(kept, ""))
}

// rewordRefusals is middleware for a route that the pages' forms are sent to.
func rewordRefusals(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		err := next(c)
		if err == nil || !wantsPage(c) {
			return err
		}
		refused := *explain(err, c.Request())
		if refused.Status >= http.StatusInternalServerError || refused.Field == "" {
			return err
		}
		refused.Message = newGlossary(optionFields()).reword(refused.Message)
		return &refused
	}
}

// Glossary lets the front page's script reword the API's answers.
func (homePage) Glossary() (string, error) {
	text, err := json.Marshal(map[string]any{"pattern": mentionPattern.String(), "labels": newGlossary(optionFields())})
	return string(text), err
}
