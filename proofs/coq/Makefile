# `make` checks the theorems of Claims.v and all that they need, and fails if one rests on an axiom.
SOURCES := $(filter %.v,$(shell cat _CoqProject))
COQC := coqc -q -noglob -Q . QF

.PHONY: all
.DELETE_ON_ERROR:
all: Assumptions.vo

%.vo: %.v
	$(COQC) $<

Assumptions.vo: Assumptions.v
	@answer=$$($(COQC) $<) && echo "$$answer" && test "$$answer" = "Closed under the global context"

.depends: $(SOURCES)
	coqdep -Q . QF $^ >$@
include .depends
