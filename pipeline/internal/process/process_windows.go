package process

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"
)

func cpuTime() time.Duration {
	var created, exited, kernel, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // a constant
	syscall.GetProcessTimes(self, &created, &exited, &kernel, &user)
	length := func(t syscall.Filetime) time.Duration {
		return time.Duration(int64(t.HighDateTime)<<32|int64(t.LowDateTime)) * 100
	}
	return length(kernel) + length(user)
}

func inOwnGroup(*exec.Cmd) {}

// killGroup can find the children only while their parent runs.
func killGroup(leader *os.Process) error {
	if leader.Signal(syscall.Signal(0)) != syscall.EWINDOWS {
		return nil // it has been waited for, and its number may be another's
	}
	return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(leader.Pid)).Run()
}
