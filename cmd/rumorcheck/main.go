// Rumorcheck checks and analyses randomized rumor spreading: Winzen's
// direction-reversing protocol (arXiv 1103.2429) and those it is compared with.
//
// Run "rumorcheck --help" for its commands. docs/commands.md is the reference.
package main

import "github.com/rumorcheck/rumorcheck/cmd/cli"

func main() { cli.Main(cli.Extension{}) }
