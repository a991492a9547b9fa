package server

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload"

	"github.com/labstack/echo/v4"
)

// The fields that hold files.
const (
	sourceField = "source"
	targetField = "target"
	matrixField = "cost_matrix"
)

var fileFields = []string{sourceField, targetField, matrixField}

const (
	maxTextBytes = 16 << 10
	maxParts     = 256
	maxBodyBytes = 3*upload.MaxFileBytes + maxParts*maxTextBytes
)

// A form is the fields of a request. Its getters check what they return, and keep the first fault in err.
type form struct {
	values url.Values
	files  map[string]file
	err    error
}

type file struct {
	name string
	data []byte
}

// readForm reads the query and the body into memory, and leaves the text fields in the request too.
func readForm(c echo.Context) (*form, error) {
	r := c.Request()
	f := &form{values: r.URL.Query(), files: map[string]file{}}
	r.Form, r.PostForm = f.values, f.values
	body := http.MaxBytesReader(c.Response().Writer, r.Body, maxBodyBytes)

	var err error
	switch mediaType, parameters, _ := mime.ParseMediaType(r.Header.Get(echo.HeaderContentType)); {
	case mediaType == echo.MIMEMultipartForm:
		err = f.readParts(multipart.NewReader(body, parameters["boundary"]), r.ContentLength)
	case mediaType == echo.MIMEApplicationForm:
		err = f.readEncoded(body)
	case r.ContentLength != 0:
		return nil, &refusal{Status: http.StatusUnsupportedMediaType, Message: "Send the fields as a form (multipart/form-data), as curl does with -F source=@heart.png."}
	}
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, tooLarge("", "The request is too large. A file may have %d MB.", upload.MaxFileBytes>>20)
	}
	if refused, ok := errors.AsType[*refusal](err); ok {
		return nil, refused
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, &refusal{Status: http.StatusRequestTimeout, reason: "slow", Message: "The upload stalled, or came too slowly. Check your connection, and send it again."}
	}
	if err != nil {
		return nil, refuse("", "The form is damaged or cut off. Send it again.")
	}
	for _, field := range fileFields {
		if text := f.text(field); text != "" {
			f.fail(refuse(field, "%s is the text %s, but must be a file. With curl, put @ before the file's name: -F %[1]s=@name.", field, prose.Quote(text)))
		}
		f.values.Del(field)
	}
	return f, f.err
}

func (f *form) readEncoded(body io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(body, maxTextBytes+1))
	if err != nil {
		return err
	}
	if len(data) > maxTextBytes {
		f.fail(tooLarge("", "The fields are too long. Send files as multipart/form-data, as curl does with -F source=@heart.png."))
		return nil
	}
	values, err := url.ParseQuery(string(data))
	for field, texts := range values {
		f.values[field] = append(f.values[field], texts...)
	}
	return err
}

// readParts reads on after a file that is too large, so that a client that is still sending hears why.
func (f *form) readParts(parts *multipart.Reader, length int64) error {
	for range maxParts {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a form that was cut off
			return nil
		}
		if err == nil {
			err = f.readPart(part, length)
		}
		if err != nil {
			return err
		}
	}
	f.fail(refuse("", "The form has more than %d fields.", maxParts))
	return nil
}

func (f *form) readPart(part *multipart.Part, length int64) error {
	field, name := part.FormName(), baseName(part.FileName())
	isFile, limit := slices.Contains(fileFields, field), int64(maxTextBytes)
	if isFile {
		limit = upload.MaxFileBytes
	}
	// The length is the client's word, so it buys only so much room ahead of the data.
	var buffer bytes.Buffer
	if isFile && name != "" {
		buffer.Grow(int(min(max(length, 0), 256<<10)) + bytes.MinRead)
	}
	if _, err := buffer.ReadFrom(io.LimitReader(part, limit+1)); err != nil {
		return err
	}
	data := buffer.Bytes()
	_, repeated := f.files[field]
	switch {
	case !isFile && name != "" && int64(len(data)) > limit:
		f.fail(refuse(field, "The field %s takes no file. Send files as source, target or cost_matrix.", prose.Quote(field)))
	case !isFile && int64(len(data)) > limit:
		f.fail(tooLarge(field, "The field %s is too long.", prose.Quote(field)))
	case int64(len(data)) > limit:
		f.fail(tooLarge(field, "%s: the file is over %d MB. Save a smaller one.", cmp.Or(name, field), limit>>20))
	case !isFile || name == "" && !bytes.ContainsRune(data, '\n'):
		f.values.Add(field, string(data))
	case repeated:
		f.fail(refuse(field, "%s was sent twice. Send one file for it.", field))
	default:
		f.files[field] = file{name: cmp.Or(name, field), data: data}
	}
	return nil
}

// baseName drops the folders that some clients send with a file's name.
func baseName(name string) string {
	return prose.Clip(prose.OneLine(name[strings.LastIndexAny(name, `/\`)+1:]), 200)
}
