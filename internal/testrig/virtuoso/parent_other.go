//go:build !linux

package virtuoso

import "os/exec"

func endWithParent(*exec.Cmd) {}
