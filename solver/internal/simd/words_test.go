package simd

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// The generator encodes arm64's vector instructions itself. Each word must disassemble as the text beside it does.
func TestTheWordsOfTheNEONRoutinesAreWhatTheySay(t *testing.T) {
	const tools = "aarch64-linux-gnu-"
	if _, err := exec.LookPath(tools + "as"); err != nil && (os.Getenv("CI") == "" || runtime.GOARCH != "amd64") {
		t.Skip(err)
	}
	source, err := os.ReadFile("simd_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	var words, texts string
	matches := regexp.MustCompile(`WORD \$(\S+) // (.*)`).FindAllStringSubmatch(string(source), -1)
	for _, match := range matches {
		words, texts = words+".inst "+match[1]+"\n", texts+match[2]+"\n"
	}
	disassembled := func(program string) []string {
		object := filepath.Join(t.TempDir(), "words.o")
		assemble := exec.Command(tools+"as", "-o", object)
		assemble.Stdin = strings.NewReader(program)
		if said, err := assemble.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, said)
		}
		listing, _ := exec.Command(tools+"objdump", "-d", object).Output()
		return regexp.MustCompile(`(?m)^ *[0-9a-f]+:\t.*`).FindAllString(string(listing), -1)
	}
	ours, theirs := disassembled(words), disassembled(texts)
	if len(ours) == 0 || len(ours) != len(matches) || len(theirs) != len(matches) {
		t.Fatalf("%d words give %d and %d instructions", len(matches), len(ours), len(theirs))
	}
	for k := range ours {
		if ours[k] != theirs[k] {
			t.Fatalf("%s is\n%s, and should be\n%s", matches[k][0], ours[k], theirs[k])
		}
	}
}
