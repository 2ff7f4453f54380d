package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/sim"
)

var listVerb = verb{
	name:    "list",
	args:    []string{"[PROTOCOL]"},
	summary: "List the protocols and the built-in scenarios, or one protocol's parameters",
	example: "hopsmith list dlba-dps",
	define: func(flags *pflag.FlagSet) action {
		addFromFlag(flags)

		return func(_ context.Context, args []string) (string, error) {
			if len(args) > 0 {
				return listParams(args[0])
			}
			return listAll()
		}
	},
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func listAll() (string, error) {
	text := "Protocols\n"
	for _, protocol := range sim.Protocols() {
		text += fmt.Sprintf("  %-16s %s\n", protocol.Name, oneLine(protocol.Doc))
	}
	text += "\nScenarios\n"
	for _, name := range harness.BuiltinScenarios() {
		scenario, err := harness.LoadScenario(name)
		if err != nil {
			return "", err
		}
		text += fmt.Sprintf("  %-16s %s\n", name, scenario.Description())
	}
	return text, nil
}

func listParams(name string) (string, error) {
	var known []string
	for _, protocol := range sim.Protocols() {
		if known = append(known, protocol.Name); protocol.Name != name {
			continue
		}
		text := ""
		for _, param := range protocol.Params() {
			text += fmt.Sprintf("params.%-30s %-8s %s\n", param.Key, param.Format(param.Default), oneLine(param.Doc))
		}
		return text, nil
	}
	return "", input.Errorf("unknown protocol %q; %s", name, input.Suggest(name, known))
}
