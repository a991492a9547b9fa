// Package harness runs the real app for the commands that measure it.
package harness

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Workshop is a scratch folder with the app built in it.
type Workshop struct {
	Folder string
	// Source is a folder of the module that the app was built from.
	Source string
	app    string
}

// NewWorkshop builds the app from the working tree. It must be called from within the repository.
func NewWorkshop() (*Workshop, error) { return NewWorkshopAt("") }

// NewWorkshopAt builds the app as it was at a commit, or from the working tree if commit is empty.
func NewWorkshopAt(commit string) (*Workshop, error) {
	folder, err := os.MkdirTemp("", "earthmover-")
	if err != nil {
		return nil, err
	}
	w := &Workshop{Folder: folder, Source: "."}
	if commit != "" {
		w.Source = filepath.Join(folder, "source")
		err = export(commit, w.Source)
	}
	if err == nil {
		w.app, err = w.Build("web", w.Source, "earthmover/cmd/web")
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// Build compiles a Go command, and returns the path of its binary.
func (w *Workshop) Build(name, folder, pattern string) (string, error) {
	binary := filepath.Join(w.Folder, name+".exe")
	build := exec.Command("go", "build", "-o", binary, pattern)
	build.Dir = folder
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build %s: %w\n%s", name, err, output)
	}
	return binary, nil
}

// Close removes the folder.
func (w *Workshop) Close() error { return os.RemoveAll(w.Folder) }

// Server is the app, running on loopback with a database of its own.
type Server struct {
	URL     string
	process *exec.Cmd
	data    string
}

// Serve starts a server with some more environment variables, calls use, and stops it.
func (w *Workshop) Serve(use func(*Server) error, environment ...string) error {
	data, err := os.MkdirTemp(w.Folder, "data")
	if err != nil {
		return err
	}
	s := &Server{process: exec.Command(w.app, "--addr", "127.0.0.1:0", "--data", data, "--log-level", "warn"), data: data}
	s.process.Env, s.process.Stderr = append(os.Environ(), environment...), os.Stderr
	output, err := s.process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := s.process.Start(); err != nil {
		return err
	}
	defer s.stop()
	greeting, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		return fmt.Errorf("the server did not start: %w", err)
	}
	s.URL = strings.TrimSpace(greeting[strings.LastIndexByte(greeting, ' ')+1:])
	return use(s)
}

func (s *Server) stop() {
	_ = s.process.Process.Kill() // its data is thrown away
	_ = s.process.Wait()
	_ = os.RemoveAll(s.data)
}

// PeakMegabytes returns the most memory that the server has held, or 0 where the system does not say.
func (s *Server) PeakMegabytes() float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid))
	if match := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status); match != nil {
		kibibytes, _ := strconv.ParseFloat(string(match[1]), 64)
		return kibibytes * 1024 / 1e6
	}
	return 0
}
