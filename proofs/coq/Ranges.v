(* Sums and quantifiers over a range, where only a few places matter. *)
From QF Require Export Sums.
Open Scope Z_scope.

Definition in_span a b k := (a <=? k) && (k <? b).
Fixpoint listed k places := match places with [] => false | l :: places => (k =? l) || listed k places end.
Fixpoint total_at (f : Z -> Q) a b places : Q :=
  match places with
  | [] => 0
  | l :: places => (if in_span a b l && negb (listed l places) then f l else 0) + total_at f a b places
  end.
Definition all_at (f : Z -> bool) a b places := forallb (fun l => negb (in_span a b l) || f l) places.

Lemma in_span_spec a b k : in_span a b k = true <-> In k (range a b).
Proof. unfold in_span. now rewrite in_range, andb_true_iff, Z.leb_le, Z.ltb_lt. Qed.
Lemma listed_spec k places : listed k places = true <-> In k places.
Proof. induction places; simpl; [easy|]. rewrite orb_true_iff, Z.eqb_eq. intuition. Qed.

Lemma total_sparse_within f a b places : (forall k, In k (range a b) -> listed k places || (f k =? 0)%Q = true) ->
  (total (map f (range a b)) == total_at f a b places)%Q.
Proof.
  intros Idle. assert (N : NoDup (range a b)).
  { apply (NoDup_map_inv (fun k => Z.to_nat (k - a))). unfold range.
    rewrite map_map, (map_ext _ (fun i => i)), map_id by lia. apply seq_NoDup. }
  assert (Span : forall l, in_span a b l = listed l (range a b)).
  { intros. apply eq_true_iff_eq. now rewrite in_span_spec, listed_spec. }
  transitivity (total (map (fun k => if listed k places then f k else 0%Q) (range a b))).
  - clear N Span. induction (range a b) as [|k r IH]; simpl; [easy|].
    specialize (IH (fun l L => Idle l (or_intror L))). specialize (Idle k (or_introl eq_refl)).
    destruct (listed k places); [|apply Qeq_bool_iff in Idle]; lra.
  - clear Idle. induction places as [|l places IH]; cbn [total_at listed].
    + clear. induction (range a b); simpl; lra.
    + rewrite <- IH, Span. clear - N. induction N as [|k r K _ IH]; simpl; [easy|]. rewrite IH, (Z.eqb_sym l k).
      destruct (Z.eqb_spec k l) as [-> |]; cbn [orb andb]; [|lra].
      rewrite <- listed_spec in K. destruct (listed l r), (listed l places); cbn [andb negb]; easy || lra.
Qed.
Lemma all_sparse_within f a b places : (forall k, In k (range a b) -> listed k places || f k = true) ->
  forallb f (range a b) = all_at f a b places.
Proof.
  intros Idle. apply eq_true_iff_eq. unfold all_at. rewrite !forallb_forall. split; intros All k K.
  - destruct in_span eqn:S; [now apply All, in_span_spec | easy].
  - destruct (orb_prop _ _ (Idle k K)) as [L%listed_spec%All|]; [|easy]. apply in_span_spec in K. now rewrite K in L.
Qed.
Definition total_sparse f a b places (idle : forall k, _) := total_sparse_within f a b places (fun k _ => idle k).
Definition all_sparse f a b places (idle : forall k, _) := all_sparse_within f a b places (fun k _ => idle k).
Lemma any_as_all {X} (f : X -> bool) l : existsb f l = negb (forallb (fun x => negb (f x)) l).
Proof. induction l as [|x l IH]; simpl; [|rewrite IH; destruct (f x)]; easy. Qed.
