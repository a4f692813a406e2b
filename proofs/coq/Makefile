# `make` checks every proof, and fails if a theorem of Claims.v rests on an axiom.
SOURCES := $(filter %.v,$(shell cat _CoqProject))
COQC := coqc -q -noglob -Q . QF

.PHONY: all library
.DELETE_ON_ERROR:
all: $(SOURCES:.v=.vo)
library: Tactics.vo

%.vo: %.v
	$(COQC) $<

Assumptions.vo: Assumptions.v
	@answer=$$($(COQC) $<) && echo "$$answer" && test "$$answer" = "Closed under the global context"

.depends: $(SOURCES)
	coqdep -Q . QF $^ >$@
include .depends
