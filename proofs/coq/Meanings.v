(* Three names of the claim language stand for a formula, and are meant to say more. This proves the more. *)
From QF Require Export Families Parts.
From Coq Require Import ZifyBool.
Open Scope Z_scope.

(** * `resolution_bound`, and the regular design *)

Theorem bound_on_all v c : member Both v c -> let m : Q := Z.of_nat (factors (design v c)) in forall R, In R (all_designs (design v c)) ->
  (resolution R <= Qmax (2 * m // 3) (2 * m // 3 + 1 - 2 ** (2 * m // 3 + 2 - m)))%Q.
Proof.
  intros [H _]%design_profile m R I%(all_designs_spec H). rewrite <- (factors_are H) in I. eapply Qle_trans; [apply (resolution_bound I)|].
  assert (E : (2 * m // 3)%Q = (2 * Z.of_nat (factors (design v c)) / 3)) by (unfold quotient; now rewrite Zdiv_Qdiv).
  rewrite E, two_as_power, inject_Z_minus, inject_Z_plus. apply Qle_refl.
Qed.

Lemma regular_below R m : quarter R m -> regular R = true ->
  (resolution R <= (2 * Z.of_nat m / 3)%Z)%Q /\ projectivity R < 2 * Z.of_nat m / 3.
Proof.
  intros H Regular. unfold regular in Regular. rewrite forallb_forall in Regular.
  assert (S : (forall s, In s (words R) -> shortest R <= size s) /\ (shortest R = Z.of_nat m + 1 \/ exists s, In s (words R) /\ size s = shortest R)).
  { unfold shortest. rewrite (factors_are H). clear. induction (words R) as [|s l [Least Some]]; simpl; [split; [easy | now left]|]. split; [intros ? [-> | ?%Least]; lia|].
    destruct (Z.min_dec (size s) (fold_right Z.min (Z.of_nat m + 1) (map size l))) as [-> | ->]; [eauto | destruct Some as [|(? & ? & ?)]; eauto]. }
  destruct S as [Least Some]. assert (Short : 0 < shortest R -> 3 * shortest R <= 2 * Z.of_nat m).
  { intros P. apply (short_word H _ P). intros s ? ?. destruct (Z.eq_dec (J R s) 0); [easy|]. specialize (Least s). rewrite (in_words H) in Least. lia. }
  destruct Some as [|(s & I & E)]; [lia|]. pose proof (proj1 (Qeq_bool_iff _ _) (Regular s I)) as One. apply (in_words H) in I as (L & ? & ?).
  assert (B : shortest R <= 2 * Z.of_nat m / 3) by (apply Z.div_le_lower_bound; lia). split.
  - rewrite Zle_Qle in B. unfold resolution. enough (aliasing R s <= largest (map (aliasing R) (of_size R (shortest R))))%Q by lra.
    assert (I : In s (of_size R (shortest R))) by now apply (in_of_size H). clear - I.
    induction (of_size _ _); [easy|]. apply Q.max_le_iff. destruct I as [-> | I]; [left; lra | auto].
  - enough (projectivity R < size s) by lia. apply (complete_word H); try easy. apply inject_Z_injective. pose proof (runs_positive_Q H).
    rewrite <- (Qmult_1_l (len R)), <- One. unfold aliasing. field. lra.
Qed.
Theorem best_regular v c : member Both v c -> is_best_regular (regular_design (factors (design v c))) (design v c).
Proof.
  intros [H _]%design_profile. unfold is_best_regular. setoid_rewrite (all_designs_spec H). rewrite (factors_are H).
  pose proof (enough_factors _ _ H) as M. set (m := Z.to_nat _) in *. clearbody m. clear H. pose proof (regular_classes m M) as G.
  split; [apply G|]. split; [apply (regular_is G)|]. intros R HR [Resolution Projectivity]%(regular_below R m HR). unfold is_true. repeat split.
  - rewrite (least_aberration G R); [easy | | easy]. unfold balanced, least. clear. Z.div_mod_to_equations; lia.
  - unfold more_resolution. rewrite less_iff, (resolution_is G). unfold resolution_of. replace (_ <=? _) with true by (clear; Z.div_mod_to_equations; lia).
    replace (Z.of_nat m - (Z.of_nat m + 2) / 3) with (2 * Z.of_nat m / 3) by (clear; Z.div_mod_to_equations; lia). lra.
  - unfold more_projectivity. rewrite ltb_Z, regular_projectivity_is by easy. clear - Projectivity. Z.div_mod_to_equations; lia.
Qed.

(** * Designs whose blocks are alike are equivalent *)

(* Each run u of the design of v becomes some runs, with columns before and after those of u. *)
Notation surroundings := (Z4 -> list (list bool * list bool)).
Definition built v (D : matrix) (S : surroundings) :=
  forall f, sum f D = sum (fun u => sum (fun p => f (fst p ++ image u ++ snd p)) (S (dot v u))) (vectors (length v)).
Definition around (z : Z4) : surroundings := fun w => map (fun x => (gray (mod4 (value z * value x + value w)), gray x)) all4.
Definition halving (before : bool) (i : nat) (x : bool) (S : surroundings) : surroundings := fun w =>
  map (fun p => if before then (drop i (fst p), snd p) else (fst p, drop i (snd p)))
    (filter (fun p => eqb (level i (if before then fst p else snd p)) x) (S w)).

Lemma built_whole v z : built v (whole (v ++ [z])) (around z).
Proof.
  intros f. unfold whole, code, vectors. rewrite !sum_map, app_length, Nat.add_1_r, sum_tuples_last. apply sum_ext. intros u U%in_vectors.
  unfold around. rewrite sum_map. apply sum_ext. intros x _. cbn [flat_map fst snd]. rewrite dot_last, flat_map_app by easy. now destruct x.
Qed.
Lemma built_half v z (before : bool) i x c : (i = 1 \/ i = 2)%nat -> c = (if before then i else 2 * length v + 2 + i)%nat ->
  built v (half_at x (whole (v ++ [z])) c) (halving before i x (around z)).
Proof.
  intros I -> f. unfold half_at, halving. rewrite sum_map, sum_filter, (built_whole v z). apply sum_ext. intros u U%in_vectors.
  rewrite sum_map, sum_filter. apply sum_ext. intros ? (y & <- & _)%in_map_iff. cbn [fst snd]. generalize (mod4 (value z * value y + value (dot v u))). intros w.
  destruct before; [now destruct I as [-> | ->], w|].
  replace (2 * length v + 2)%nat with (length (gray w ++ image u)) by (rewrite app_length, image_length, width_length; destruct w; simpl; lia).
  cbn [fst snd]. rewrite !app_assoc. generalize (gray w ++ image u). intros E. unfold level, drop.
  replace (length E + i - 1)%nat with (length E + (i - 1))%nat by lia. rewrite app_nth2_plus, firstn_app_2, skipn_app, skipn_all2 by lia.
  replace (length E + i - length E)%nat with i by lia. now rewrite <- app_assoc.
Qed.

Fixpoint insertions {X} (x : X) (l : list X) := (x :: l) :: match l with [] => [] | y :: l => map (cons y) (insertions x l) end.
Definition orders {X} (l : list X) := fold_right (fun x => flat_map (insertions x)) [[]] l.
Lemma sum_orders {X} (f : X -> Z) l : forall order, In order (orders l) -> sum f order = sum f l.
Proof.
  induction l as [|x l IH]; intros order; [now intros [<- | []]|]. intros (r & R%IH & I)%in_flat_map. rewrite sum_cons, <- R. clear - I. revert order I.
  induction r as [|y r IH]; intros order [<- | I]; try easy. apply in_map_iff in I as (o & <- & O%IH). rewrite !sum_cons. lia.
Qed.
Definition same_runs (xs ys : list (list bool * list bool)) :=
  if list_eq_dec (ltac:(repeat decide equality) : forall p q : list bool * list bool, {p = q} + {p <> q}) xs ys then true else false.
(* The moves act on k outer columns, of which a stand before those of u. The first moves give those that then do. *)
Definition is_match (S T : surroundings) (a k : nat) (first later : list (nat * bool)) :=
  if forallb (fun i => existsb (Nat.eqb i) (map fst (first ++ later))) (seq 0 k) && (length (first ++ later) =? k)%nat then
    forallb (fun w => forallb (fun p => (length (fst p) =? a) && (a + length (snd p) =? k))%nat (S w) &&
      existsb (same_runs (T w)) (orders (map (fun p => (rearranged first (fst p ++ snd p), rearranged later (fst p ++ snd p))) (S w)))) all4
  else false.
Definition are_alike (S T : surroundings) := match S z0, T z0 with
  | (x, y) :: _, (z, _) :: _ => let k := length (x ++ y) in
      any (fun moves => is_match S T (length x) k (firstn (length z) moves) (skipn (length z) moves)) (tuples (list_prod (seq 0 k) [false; true]) k)
  | _, _ => false end.

Theorem alike_equivalent v D E S T : built v D S -> built v E T -> are_alike S T = true -> equivalent D E.
Proof.
  intros BD BE. unfold are_alike. destruct (S z0) as [|[x y] r] eqn:Zero, (T z0) as [|[z ?] ?]; try easy. cbv zeta. rewrite any_is.
  intros (moves & _ & M)%existsb_exists. revert M. generalize (firstn (length z) moves), (skipn (length z) moves). rewrite app_length.
  set (a := length x). set (k := (a + _)%nat). intros first later. unfold is_match. destruct (_ && _) eqn:Onto; [|easy].
  rewrite andb_true_iff, Nat.eqb_eq, app_length, !forallb_forall in *. destruct Onto as [Onto Count]. intros Match. set (n := (2 * length v)%nat).
  assert (Shape : forall w p, In p (S w) -> length (fst p) = a /\ (a + length (snd p) = k)%nat).
  { intros w p I. specialize (Match w (in_all4 w)). rewrite andb_true_iff, forallb_forall in Match. apply Match in I. lia. }
  assert (Image : forall u, In u (vectors (length v)) -> length (image u) = n) by (intros u ?%in_vectors; rewrite image_length, width_length; lia).
  assert (F : factors D = (k + n)%nat).
  { assert (Wrong : count (fun run => negb (length run =? k + n)%nat) D = 0).
    { unfold count. rewrite BD. apply sum_zero. intros u ?%Image. apply sum_zero. intros p ?%Shape. rewrite !app_length. lia. }
    destruct D as [|run D].
    - specialize (BD (fun _ => 1)). pose proof (sum_member (fun u => sum (fun _ => 1) (S (dot v u))) (vectors (length v)) (repeat z0 (length v))) as M.
      cbv beta in M. rewrite <- BD in M. replace (dot v (repeat z0 (length v))) with z0 in M by (clear; induction v as [|[] v IH]; cbn [length repeat dot]; now rewrite <- ?IH).
      rewrite Zero, sum_const, len_cons in M. lapply M; [|intros; now apply sum_nonneg]. rewrite in_vectors, repeat_length. unfold len. simpl sum. lia.
    - pose proof (count_nonneg (fun run => negb (length run =? k + n)%nat) D). unfold count in *. rewrite sum_cons in Wrong. cbn [factors hd]. unfold factors. simpl hd. lia. }
  pose (lift := map (fun m : nat * bool => (if fst m <? a then fst m else fst m + n, snd m))%nat).
  exists (lift first ++ map (fun j => (j, false)) (seq a n) ++ lift later). rewrite F. split; [|split].
  - unfold lift. rewrite !app_length, !map_length, seq_length. lia.
  - assert (Outer : forall i, (i < k)%nat -> In (if i <? a then i else i + n)%nat (map fst (lift (first ++ later)))).
    { intros i I. destruct (proj1 (existsb_exists _ _) (Onto i ltac:(apply in_seq; lia))) as (? & (m & <- & M)%in_map_iff & ->%Nat.eqb_eq).
      unfold lift. rewrite map_map. now apply (in_map (fun m : nat * bool => if fst m <? a then fst m else fst m + n)%nat). }
    intros i I%in_seq. unfold lift in Outer. rewrite !map_app in *. setoid_rewrite in_app_iff in Outer. rewrite !in_app_iff, (map_map _ fst (seq a n)), map_id, in_seq.
    destruct (Nat.ltb_spec i a), (Nat.ltb_spec i (a + n)); try lia.
    + specialize (Outer i ltac:(lia)). replace (i <? a)%nat with true in Outer by lia. tauto.
    + specialize (Outer (i - n)%nat ltac:(lia)). replace (i - n <? a)%nat with false in Outer by lia. replace (i - n + n)%nat with i in Outer by lia. tauto.
  - intros run. unfold count. rewrite sum_map, BD, BE. apply sum_ext. intros u U%Image.
    destruct (andb_prop _ _ (Match (dot v u) (in_all4 _))) as [_ (order & O & Same)%existsb_exists]. unfold same_runs in Same. destruct list_eq_dec as [->|]; [|easy].
    rewrite (sum_orders _ _ _ O), sum_map. apply sum_ext. intros [p q] [P _]%Shape. cbn [fst snd] in *. do 2 f_equal. unfold rearranged. rewrite !map_app.
    assert (Lift : forall l, rearranged (lift l) (p ++ image u ++ q) = rearranged l (p ++ q)).
    { intros. unfold rearranged, lift. rewrite map_map. apply map_ext. intros [i s]. cbn [fst snd]. f_equal.
      destruct (Nat.ltb_spec i a); [now rewrite !app_nth1 by lia | rewrite !app_nth2 by lia; f_equal; lia]. }
    f_equal; [apply Lift|]. f_equal; [|apply Lift]. rewrite map_map, <- P, <- U. generalize (image u). clear. intros E. revert p.
    induction E as [|e E IH]; intros p; [easy|]. cbn [length seq map app]. rewrite nth_middle. f_equal; [now destruct e|].
    specialize (IH (p ++ [e])). now rewrite app_length, Nat.add_1_r, <- app_assoc in IH.
Qed.

Ltac built_by := lazymatch goal with
  | |- built _ (whole _) _ => apply built_whole
  | |- built _ (half_at _ _ (_ + 3)) _ => apply (built_half _ _ false 1); [auto | lia]
  | |- built _ (half_at _ _ (_ + 4)) _ => apply (built_half _ _ false 2); [auto | lia]
  | |- built _ (half_at _ _ ?i) _ => apply (built_half _ _ true i); auto
  end.
(* Proves `forall last v, alike_blocks X Y -> equivalent D E`. *)
Ltac by_blocks := let v := fresh in let A := fresh in intros [] v A;
  first [ exfalso; revert A; apply not_true_iff_false; vm_compute; reflexivity
        | eapply (alike_equivalent v); [built_by | built_by | vm_compute; reflexivity] ].
