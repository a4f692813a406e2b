(* The figures of any design whose words are known. *)
From QF Require Export Figures Least Codes.
From Coq Require Import ZifyBool.
Open Scope Z_scope.

(* Some words of this length and of aliasing index 2^-halvings, which add portion / M to the pattern. *)
Record kind_of (X : Type) := Kind { long : X; halvings : X; portion : Z }.
Arguments Kind {X}. Arguments long {X}. Arguments halvings {X}. Arguments portion {X}.
Notation kinds := (list (kind_of Z)).
Definition index_of (r : kind_of Z) : Q := two (- halvings r).
Notation respectful f := (forall l x y, (x == y)%Q -> f l x = f l y).

Record has_words (D : matrix) (m : nat) (M : Z) (rows : kinds) : Prop := {
  is_sized :> sized D m;
  denominator : 0 < M;
  proper_kinds : forall r, In r rows -> 0 <= halvings r /\ 0 < portion r;
  squares_law : forall f : Z -> Q -> Z, respectful f ->
    M * sum (fun s => f (size s) (aliasing D s) * (J D s * J D s)) (subsets m)
    = len D * len D * (M * f 0 1%Q + sum (fun r => portion r * f (long r) (index_of r)) rows) }.

Definition up_to (rows : kinds) (k : Z) := sum (fun r => portion r * Z.b2z (long r <=? k)) rows.
Lemma sum_positive {X} (w : X -> Z) (t : X -> bool) l : (forall x, In x l -> 0 <= w x) ->
  0 <= sum (fun x => w x * Z.b2z (t x)) l /\
  (0 < sum (fun x => w x * Z.b2z (t x)) l <-> exists x, In x l /\ 0 < w x /\ t x = true).
Proof.
  intros W. assert (N : forall x, In x l -> 0 <= w x * Z.b2z (t x)) by (intros x ?%W; nia).
  split; [now apply sum_nonneg|]. split.
  - intros P. destruct (sum_nonzero (fun x => w x * Z.b2z (t x)) l) as (x & I & ?); [lia|]. exists x. specialize (W x I). repeat split; easy || nia.
  - intros (x & I & ? & T). eapply Z.lt_le_trans; [|apply (sum_member _ _ x N I)]. cbv beta. lia.
Qed.
Lemma index_square (j N t : Z) : 0 < N -> 0 <= t -> (Z.abs j / N == two (- t))%Q <-> j * j * 4 ^ t = N * N.
Proof.
  intros P T. assert (0 < 2 ^ t) by (apply Z.pow_pos_nonneg; lia). change 4 with (2 * 2). rewrite Z.pow_mul_l, <- Z.abs_square.
  transitivity (Z.abs j * 2 ^ t = N); [|pose proof (Z.abs_nonneg j); split; [intros <-; ring | intros]].
  - rewrite <- inject_Z_injective, inject_Z_mult, <- two_Z, two_opp by easy. pose proof (two_positive t). rewrite Zlt_Qlt in P.
    change (inject_Z 0) with 0%Q in P. split; intros E.
    + transitivity (Z.abs j / N * N * two t)%Q; [field; lra | rewrite E; field; lra].
    + rewrite <- E in *. field. split; nra.
  - assert (0 <= Z.abs j * 2 ^ t) by nia. assert (Z.abs j * 2 ^ t * (Z.abs j * 2 ^ t) = N * N) as E by lia.
    revert E H2. generalize (Z.abs j * 2 ^ t). clear - P. nia.
Qed.
Lemma empty_squares D m : sum (fun s => J D s * J D s * Z.b2z (size s <=? 0)) (subsets m) = len D * len D.
Proof.
  assert (E : forall s, size s = 0 -> J D s = len D).
  { intros. rewrite <- (Z.mul_1_l (len D)), <- sum_const. apply sum_ext. intros. now apply chi_empty. }
  rewrite (sum_ext _ (fun s => len D * len D * Z.b2z (size s <=? 0))), sum_scale.
  - rewrite <- Z.mul_1_r. f_equal. clear. induction m; [easy|]. rewrite sum_subsets, <- IHm. apply sum_ext. intros s _.
    rewrite !size_cons. pose proof (size_range s). lia.
  - intros s _. pose proof (size_range s). destruct (Z.leb_spec (size s) 0); [rewrite E|]; lia.
Qed.

Section Words.
Context {D m M rows} (H : has_words D m M rows).
Let Law := squares_law _ _ _ _ H.

Lemma tested (test : Z -> Q -> bool) : respectful test ->
  M * sum (fun s => J D s * J D s * Z.b2z (test (size s) (aliasing D s))) (subsets m)
  = len D * len D * (M * Z.b2z (test 0 1%Q) + sum (fun r => portion r * Z.b2z (test (long r) (index_of r))) rows).
Proof.
  intros R. rewrite <- (Law (fun l x => Z.b2z (test l x))) by (intros; f_equal; auto). f_equal. apply sum_ext. intros. ring.
Qed.
Lemma portions r : In r rows -> 0 <= portion r.
Proof. intros ?%(proper_kinds _ _ _ _ H). lia. Qed.
Lemma long_enough r : In r rows -> 1 <= long r.
Proof.
  intros I. pose proof (tested (fun l _ => l <=? 0) ltac:(easy)) as T. cbv beta in T. rewrite empty_squares in T.
  pose proof (runs_positive H). destruct (sum_positive portion (fun r => long r <=? 0) rows portions) as [_ [_ P]].
  apply Z.nlt_ge. intros ?. lapply P; [nia|]. exists r. pose proof (proper_kinds _ _ _ _ H r I). repeat split; easy || lia.
Qed.
(* What is true of some word is true of some kind, and conversely. *)
Lemma some_kind (test : Z -> Q -> bool) : respectful test ->
  (exists s, In s (words D) /\ test (size s) (aliasing D s) = true) <-> exists r, In r rows /\ test (long r) (index_of r) = true.
Proof.
  intros R. pose proof (tested (fun l x => (0 <? l) && test l x) ltac:(intros; cbv beta; f_equal; auto)) as T. cbv beta in T.
  destruct (sum_positive portion (fun r => (0 <? long r) && test (long r) (index_of r)) rows portions) as [? P].
  destruct (sum_positive (fun s => J D s * J D s) (fun s => (0 <? size s) && test (size s) (aliasing D s)) (subsets m)) as [? S]; [nia|].
  change (Z.b2z ((0 <? 0) && _)) with 0 in T. set (x := sum _ (subsets m)) in *. set (y := sum _ rows) in *.
  assert (E : 0 < x <-> 0 < y).
  { pose proof (runs_positive H). pose proof (denominator _ _ _ _ H). assert (0 < len D * len D) by nia. clear P S. nia. }
  rewrite P, S in E. clear T P S. setoid_rewrite (in_words H). setoid_rewrite in_subsets in E. setoid_rewrite andb_true_iff in E. split.
  - intros (s & (? & ? & ?) & ?). destruct E as [(r & ? & ? & ? & ?) _]; [exists s; repeat split; easy || nia | eauto].
  - intros (r & I & ?). pose proof (long_enough r I). pose proof (proper_kinds _ _ _ _ H r I).
    destruct E as [_ (s & ? & ? & ? & ?)]; [exists r | exists s]; repeat split; easy || nia.
Qed.
Lemma kind_of_word s : In s (words D) -> exists r, In r rows /\ size s = long r /\ (aliasing D s == index_of r)%Q.
Proof.
  intros I. destruct (some_kind (fun l x => (size s =? l) && (aliasing D s =? x)%Q)) as [(r & ? & [? ?%Qeq_bool_iff]%andb_true_iff) _].
  - intros ? ? ? E. now rewrite E.
  - exists s. now rewrite Z.eqb_refl, Qeq_bool_refl.
  - exists r. repeat split; easy || lia.
Qed.
Lemma word_of_kind r : In r rows -> exists s, In s (words D) /\ size s = long r /\ (aliasing D s == index_of r)%Q.
Proof.
  intros I. destruct (some_kind (fun l x => (l =? long r) && (x =? index_of r)%Q)) as [_ (s & ? & [? ?%Qeq_bool_iff]%andb_true_iff)].
  - intros ? ? ? E. now rewrite E.
  - exists r. now rewrite Z.eqb_refl, Qeq_bool_refl.
  - exists s. repeat split; easy || lia.
Qed.
Lemma short_enough r : In r rows -> long r <= Z.of_nat m.
Proof. intros (s & ?%(in_words H) & ? & _)%word_of_kind. pose proof (size_range s). lia. Qed.

Theorem words_counted (test : Q -> Q -> bool) : respectful test ->
  M * words_with D test = sum (fun r => portion r * 4 ^ halvings r * Z.b2z (test (long r) (index_of r))) rows.
Proof.
  intros R. pose proof (runs_positive H). pose (f (l : Z) x := Z.b2z ((0 <? l) && test l x) * Qfloor (/ (x * x))).
  assert (F : respectful f) by (intros l x y E; unfold f; now rewrite (R _ _ _ E), E).
  assert (Four : forall r, In r rows -> f (long r) (index_of r) = 4 ^ halvings r * Z.b2z (test (long r) (index_of r))).
  { intros r I. unfold f. pose proof (long_enough r I). replace (0 <? long r) with true by lia. rewrite Z.mul_comm. f_equal.
    rewrite <- (Qfloor_Z (4 ^ _)). apply Qfloor_comp. change 4 with (2 * 2). unfold index_of. pose proof (two_positive (halvings r)).
    rewrite Z.pow_mul_l, inject_Z_mult, <- two_Z, two_opp by now apply (proper_kinds _ _ _ _ H). field. lra. }
  apply (Z.mul_reg_l _ _ (len D * len D)); [nia|]. specialize (Law f F) as L. change (f 0 1%Q) with 0 in L.
  rewrite (sum_ext _ (fun r => portion r * f (long r) (index_of r)) rows) by (intros; rewrite Four by easy; ring).
  rewrite Z.mul_0_r, Z.add_0_l in L. rewrite <- L, Z.mul_shuffle3. f_equal.
  unfold words_with, count, words. rewrite sum_filter, (factors_are H), <- sum_scale. apply sum_ext. intros s S%in_subsets.
  rewrite (is_word H). destruct (_ && _) eqn:W.
  - destruct (kind_of_word s) as (r & I & -> & E); [apply (in_words H); lia|]. rewrite (F _ _ _ E), (R _ _ _ E), Four by easy.
    apply index_square in E as <-; [ring | easy | now apply (proper_kinds _ _ _ _ H)].
  - unfold f. destruct (0 <? size s); [replace (J D s) with 0 by lia | cbn [andb Z.b2z]]; ring.
Qed.
Theorem pattern_is (k : Q) : (M * A D k == (M * Z.b2z (0 =? k)%Q + sum (fun r : kind_of Z => portion r * Z.b2z (long r =? k)%Q) rows)%Z)%Q.
Proof.
  pose proof (tested (fun l _ => l =? k)%Q ltac:(easy)) as T. cbv beta in T. pose proof (runs_positive_Q H).
  rewrite (A_squares H), (sum_ext _ (fun s => J D s * J D s * Z.b2z (size s =? k)%Q)) by (intros s _; destruct (size s =? k)%Q; cbn [Z.b2z]; ring).
  unfold Qdiv. rewrite Qmult_assoc, <- inject_Z_mult, T, !inject_Z_mult. change (inject_Z 0) with 0%Q. field. lra.
Qed.
Lemma pattern_step (k : Z) : 1 <= k -> (M * A D k == (up_to rows k - up_to rows (k - 1))%Z)%Q.
Proof.
  intros. rewrite pattern_is. apply inject_Z_injective. rewrite (eqb_Z 0). replace (0 =? k) with false by lia.
  enough (up_to rows k = up_to rows (k - 1) + sum (fun r : kind_of Z => portion r * Z.b2z (long r =? k)%Q) rows) by lia.
  unfold up_to. rewrite <- sum_add. apply sum_ext. intros. rewrite eqb_Z, <- Z.mul_add_distr_l. f_equal. lia.
Qed.
Lemma up_to_grows j k : j <= k -> up_to rows j <= up_to rows k.
Proof. intros. apply sum_le. intros r ?%portions. apply Z.mul_le_mono_nonneg_l; lia. Qed.

Theorem shortest_word q : In q (map long rows) -> (forall r, In r rows -> q <= long r) -> shortest D = q.
Proof.
  intros (r & <- & I)%in_map_iff Least. pose proof (short_enough r I). destruct (word_of_kind r I) as (s & S & E & _).
  assert (L : forall w, In w (words D) -> long r <= size w) by now intros w (? & ?%Least & -> & _)%kind_of_word.
  unfold shortest. rewrite (factors_are H). apply Z.le_antisymm.
  - clear L. induction (words D); [easy|]. simpl. destruct S as [-> | ?%IHl]; lia.
  - clear S. induction (words D); simpl in *; [lia | apply Z.min_glb; auto].
Qed.
Theorem resolution_of_kinds t : is_least halvings (fun r => long r = shortest D) rows t ->
  (resolution D == shortest D + 1 - two (- t))%Q.
Proof.
  intros [(r & I & L & <-) Least]. unfold resolution. pose proof (two_positive (- halvings r)).
  rewrite (largest_is _ (index_of r)); [easy | unfold index_of; lra | |].
  - intros y (s & <- & [? S]%(in_of_size H))%in_map_iff. destruct (Z.eq_dec (J D s) 0) as [Z | Z].
    + unfold aliasing, Qdiv, index_of. rewrite Z, Qmult_0_l. lra.
    + pose proof (long_enough r I). destruct (kind_of_word s) as (u & U & ? & ->); [apply (in_words H); lia|].
      apply two_le. specialize (Least u U). lia.
  - destruct (word_of_kind r I) as (s & ?%(in_words H) & ? & E). exists (aliasing D s). split; [|easy].
    apply in_map, (in_of_size H). lia.
Qed.
Theorem regular_of_kinds : regular D = forallb (fun r => halvings r <=? 0) rows.
Proof.
  apply eq_true_iff_eq. unfold regular. rewrite !forallb_forall. setoid_rewrite Qeq_bool_iff. split.
  - intros R r (s & ?%R & _ & E)%word_of_kind. apply Z.leb_le, Z.nlt_ge. intros ?.
    assert (index_of r < 1)%Q by (apply (two_lt _ 0); lia). lra.
  - intros R s (r & I & _ & ->)%kind_of_word. pose proof (proper_kinds _ _ _ _ H r I). specialize (R r I).
    unfold index_of. now replace (halvings r) with 0 by lia.
Qed.
End Words.

(** * Aberration *)

Lemma first_place (P : Z -> bool) k :
  (forall i, 1 <= i <= k -> P i = false) \/ exists j, 1 <= j <= k /\ P j = true /\ forall i, 1 <= i < j -> P i = false.
Proof.
  destruct (Z_le_dec 0 k) as [K|]; [|left; lia]. pattern k. apply natlike_ind; [left; lia | | easy]. clear. intros k ? [N | (j & ? & ?)].
  - destruct (P (Z.succ k)) eqn:E; [right; exists (Z.succ k); repeat split; try easy; try lia; intros; apply N; lia|].
    left. intros i ?. destruct (Z.eq_dec i (Z.succ k)) as [-> |]; [easy | apply N; lia].
  - right. exists j. split; [lia | easy].
Qed.
Lemma aberration_spec R D : less_aberration R D = true <->
  exists k : Z, 1 <= k /\ (A R k < A D k)%Q /\ forall i : Z, 1 <= i < k -> (A R i == A D i)%Q.
Proof.
  unfold less_aberration. rewrite existsb_exists. setoid_rewrite andb_true_iff. setoid_rewrite forallb_forall.
  setoid_rewrite in_range. setoid_rewrite less_iff. setoid_rewrite Qeq_bool_iff.
  split; intros (k & K & Less & Same); exists k; repeat split; try easy.
  assert (P : (0 <= A R k)%Q) by (unfold A; clear; induction (of_size R k); simpl; nra).
  unfold A at 2 in Less. destruct (of_size D k) as [|s l] eqn:E; [simpl in Less; lra|].
  assert (I : In s (of_size D k)) by (rewrite E; now left). apply filter_In in I as [?%in_subsets S]. rewrite eqb_Z in S.
  pose proof (size_range s). lia.
Qed.
(* Whatever beats D, either it beats B or B beats D. *)
Definition ranks (better : matrix -> matrix -> bool) :=
  forall R B D, better R D = true -> better R B = true \/ better B D = true.
Lemma aberration_ranks : ranks less_aberration.
Proof.
  intros R B D. rewrite !aberration_spec. intros (k & K & Less & Same).
  assert (E : forall i : Z, negb (A R i =? A B i)%Q = false <-> (A R i == A B i)%Q) by (intros; now rewrite negb_false_iff, Qeq_bool_iff).
  destruct (first_place (fun i => negb (A R i =? A B i)%Q) k) as [N | (j & J & X & N)]; setoid_rewrite E in N.
  - right. exists k. rewrite <- N by lia. repeat split; try easy. intros. rewrite <- N by lia. auto.
  - assert (~ A R j == A B j)%Q by (rewrite <- E; congruence). destruct (Qlt_le_dec (A R j) (A B j)); [left | right]; exists j.
    + now repeat split.
    + repeat split; [easy | | intros; rewrite <- N by easy; apply Same; lia].
      destruct (Z.eq_dec j k) as [-> |]; [|rewrite <- Same by lia]; lra.
Qed.
Lemma resolution_ranks : ranks more_resolution.
Proof. intros R B D. unfold more_resolution. rewrite !less_iff. lra. Qed.
Lemma projectivity_ranks : ranks more_projectivity.
Proof. intros R B D. unfold more_projectivity. rewrite !less_iff. lra. Qed.
Lemma aberration_strict R D : less_aberration R D = true -> less_aberration D R = false.
Proof.
  rewrite <- not_true_iff_false, !aberration_spec. intros (k & ? & ? & S) (j & ? & ? & T).
  destruct (Z.lt_total j k) as [|[-> |]]; [specialize (S j ltac:(lia)) | | specialize (T k ltac:(lia))]; lra.
Qed.

(* Patterns first differ where their running totals do, and in the same way. *)
Section Totals.
Context {R r N ours D m M theirs} (HR : has_words R r N ours) (HD : has_words D m M theirs).
Let excess k := N * up_to theirs k - M * up_to ours k.
Lemma no_excess_yet k : k <= 0 -> excess k = 0.
Proof.
  intros. unfold excess, up_to. rewrite !sum_zero; [ring | intros x ?%(long_enough HR) | intros x ?%(long_enough HD)];
    replace (long x <=? k) with false by lia; apply Z.mul_0_r.
Qed.
Lemma excess_step (k : Z) : 1 <= k -> (A D k - A R k == (excess k - excess (k - 1))%Z / (N * M) /\ 0 < / (N * M))%Q.
Proof.
  intros K. pose proof (denominator _ _ _ _ HR) as P. pose proof (denominator _ _ _ _ HD) as P'. rewrite Zlt_Qlt in P, P'.
  change (inject_Z 0) with 0%Q in *. split; [|apply Qinv_lt_0_compat; nra].
  replace (excess k - _) with (N * (up_to theirs k - up_to theirs (k - 1)) - M * (up_to ours k - up_to ours (k - 1))) by (unfold excess; ring).
  rewrite (inject_Z_minus (_ * _)), !inject_Z_mult, <- (pattern_step HR), <- (pattern_step HD) by easy. field. lra.
Qed.
Lemma equal_so_far (k : Z) : (forall i, i <= k -> excess i = 0) -> 1 <= k -> (A R k == A D k)%Q.
Proof. intros Z [E _]%excess_step. rewrite !Z in E by lia. unfold Qdiv in E. rewrite Qmult_0_l in E. lra. Qed.
Theorem first_excess k : 0 < excess k -> (forall i, i < k -> 0 <= excess i) -> less_aberration R D = true.
Proof.
  intros P Before. pose proof (no_excess_yet k). destruct (first_place (fun i => 0 <? excess i) k) as [Never | (j & J & X & Never)].
  { specialize (Never k). lia. }
  assert (Z : forall i, i < j -> excess i = 0) by (intros i ?; specialize (Never i); specialize (Before i); pose proof (no_excess_yet i); lia).
  apply aberration_spec. exists j. repeat split; [easy | | intros; apply equal_so_far; [intros; apply Z|]; lia].
  destruct (excess_step j) as [E ?]; [easy|]. rewrite (Z (j - 1)), Z.sub_0_r in E by lia. apply Z.ltb_lt in X. rewrite Zlt_Qlt in X.
  change (inject_Z 0) with 0%Q in X. unfold Qdiv in E. nra.
Qed.
Theorem no_excess : (forall k, excess k = 0) -> less_aberration R D = false /\ less_aberration D R = false.
Proof.
  intros Z. rewrite <- !not_true_iff_false, !aberration_spec. split; intros (k & E%equal_so_far & ? & _); auto; lra.
Qed.
End Totals.
