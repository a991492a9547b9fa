package harness

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// export writes the files of a commit to a folder, and leaves the repository as it is.
func export(commit, folder string) error {
	root, err := git("rev-parse", "--show-toplevel")
	if err != nil {
		return err
	}
	archive, err := git("-C", strings.TrimSpace(string(root)), "archive", "--format=zip", "--end-of-options", commit)
	if err != nil {
		return err
	}
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	return os.CopyFS(folder, files)
}

func git(arguments ...string) ([]byte, error) {
	var complaint bytes.Buffer
	command := exec.Command("git", arguments...)
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("git: %s (%w)", bytes.TrimSpace(complaint.Bytes()), err)
	}
	return output, nil
}
