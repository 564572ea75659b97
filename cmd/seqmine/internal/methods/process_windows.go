package methods

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

func inOwnGroup(*exec.Cmd) {}

// killGroup can find the children only while their parent runs.
func killGroup(leader *os.Process) error {
	if leader.Signal(syscall.Signal(0)) != syscall.EWINDOWS {
		return nil // it has been waited for, and its number may be another's
	}
	return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(leader.Pid)).Run()
}
