(* The aliasing index of the words of a, where there are two added columns.

   The codewords of one shape differ only in sign at odd coordinates. Those fall into at most two
   blocks, which change sign independently. A block of p coordinates halves the index (p - 1)/2 times. *)
From QF Require Export Dual Spectra.
From Coq Require Import ZifyBool.
Open Scope Z_scope.

Definition plane := Eval vm_compute in map (@rev Z4) (vectors 2).
Definition unsigned_points := Eval vm_compute in filter (fun h => same_point (unsigned h) h) plane.
Definition even_set (set : point -> bool) := forall h, set (scale z3 h) = set h.
Definition planar (H : list point) := forall h, In h H -> length h = 2%nat.

Ltac each_point h := let x := fresh in let y := fresh in destruct h as [|x [|y [|]]]; try easy; destruct x, y.
Lemma in_plane h : In h plane <-> length h = 2%nat.
Proof. split; [intros I; repeat destruct I as [<- | I]; easy | intros; each_point h; simpl; tauto]. Qed.
Lemma unsigned_spec h : length h = 2%nat -> In (unsigned h) unsigned_points /\ (unsigned h = h \/ unsigned h = scale z3 h).
Proof. intros. each_point h; simpl; tauto. Qed.
Lemma unsigned_even h : unsigned (scale z3 h) = unsigned h.
Proof.
  induction h as [|[] h IH]; [easy|..]; cbn [scale map mul4 neg4 unsigned]; fold (scale z3 h); rewrite ?IH, ?opposite_is; try easy.
  cbn [scale map]. fold (scale z3 h) (scale z3 (scale z3 h)). now rewrite scale_scale, scale_one.
Qed.
Lemma even_unsigned set h : even_set set -> length h = 2%nat -> set (unsigned h) = set h.
Proof. now intros E [_ [-> | ->]]%unsigned_spec. Qed.
Ltac evenness := intros ?; cbv beta delta [strays odd_at overlap seen_by]; rewrite ?dot4_scale;
  repeat match goal with |- context [dot4 ?a ?h] => destruct (dot4 a h) end; reflexivity.
Lemma existsb_count {X} (set : X -> bool) H : existsb set H = (0 <? count set H).
Proof. apply eq_true_iff_eq. now rewrite existsb_exists, Z.ltb_lt, count_positive. Qed.

Definition block (a d : point) (second : bool) h := odd4 (dot4 a h) && eqb (is_two (dot4 d h)) second.
Definition splits (H : list point) a d := negb (existsb (strays a d) H) && existsb (block a d true) H && existsb (block a d false) H.
Definition splitter H a := hd [] (filter (splits H a) plane).
Definition block_halvings (p : Z) := if 0 <? p then (p - 1) / 2 else 0.
Definition halvings_of H a :=
  block_halvings (count (block a (splitter H a) true) H) + block_halvings (count (block a (splitter H a) false) H).
Lemma block_even a d b : even_set (block a d b).
Proof. unfold block. evenness. Qed.
Lemma strays_even a d : even_set (strays a d).
Proof. evenness. Qed.

(* What has to be seen, for each set of points that may occur. *)
Definition settled H a := filter (fun d => negb (existsb (strays a d) H)) (vectors 2).
Definition flips H a s d b := existsb (fun h => block a s b h && is_two (dot4 d h)) H.
Definition block_weight (occurs odd : bool) := if occurs then if odd then 2 else 4 else 1.
Definition fits_blocks H a := let s := splitter H a in let K := settled H a in
  let signs := map (fun d => (flips H a s d true, flips H a s d false)) K in let k := len (settled H []) in
  let has b := existsb (block a s b) H in
  forallb (fun d => let u := flips H a s d true in let v := flips H a s d false in
    forallb (fun h => eqb (odd_at a h && is_two (dot4 d h)) (u && block a s true h || v && block a s false h)) H) K &&
  forallb (fun o => forallb (fun o' => negb (implb o (has true) && implb o' (has false)) ||
    (sum (fun x => sum (fun y => if xorb (fst x && fst y && o) (snd x && snd y && o') then -1 else 1) signs) signs
     =? k * k * block_weight (has true) o * block_weight (has false) o')) [true; false]) [true; false].
Fixpoint sublists {X} (l : list X) : list (list X) :=
  match l with [] => [[]] | x :: l => let s := sublists l in map (cons x) s ++ s end.
Lemma filter_sublist {X} (f : X -> bool) l : In (filter f l) (sublists l).
Proof. induction l; simpl; [auto|]. apply in_or_app. destruct (f a); auto using in_map. Qed.
Lemma blocks_fit : forallb (fun H => forallb (fits_blocks H) plane) (sublists unsigned_points) = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Definition occurring H := filter (fun u => existsb (fun h => same_point (unsigned h) u) H) unsigned_points.
Lemma in_occurring H h : planar H -> In h H -> In (unsigned h) (occurring H).
Proof.
  intros P I. apply filter_In. split; [now apply unsigned_spec, P|]. apply existsb_exists. exists h. now rewrite same_point_spec.
Qed.
Lemma occurring_has H set : planar H -> even_set set -> existsb set (occurring H) = existsb set H.
Proof.
  intros P E. apply eq_true_iff_eq. rewrite !existsb_exists. split.
  - intros (u & [_ (h & I & <-%same_point_spec)%existsb_exists]%filter_In & S). rewrite even_unsigned in S; eauto.
  - intros (h & I & S). exists (unsigned h). rewrite even_unsigned; auto using in_occurring.
Qed.
Lemma pairings_settled a H : pairings 2 a H =
  sum (fun d => sum (fun e => if Z.odd (count (overlap a d e) H) then -1 else 1) (settled H a)) (settled H a).
Proof.
  unfold pairings, settled, pairing. rewrite sum_filter. apply sum_ext. intros d _. rewrite sum_filter.
  destruct (existsb (strays a d) H); [now apply sum_zero|]. apply sum_ext. intros e _. now destruct existsb.
Qed.
Lemma block_power p : 0 <= p -> 0 <= block_halvings p /\ 2 ^ p = 4 ^ block_halvings p * block_weight (0 <? p) (Z.odd p).
Proof.
  intros. unfold block_halvings, block_weight. destruct (Z.ltb_spec 0 p); [|now replace p with 0 by lia].
  assert (0 <= (p - 1) / 2) by (apply Z.div_pos; lia). split; [easy|]. change 4 with (2 ^ 2) at 1. rewrite <- Z.pow_mul_r by lia.
  pose proof (Z.div2_odd p). destruct (Z.odd p); [change 2 with (2 ^ 1) at 5 | change 4 with (2 ^ 2)];
    rewrite <- Z.pow_add_r by lia; f_equal; Z.div_mod_to_equations; lia.
Qed.

Theorem index_of_blocks H a : planar H -> length a = 2%nat ->
  0 <= halvings_of H a /\ twisted 2 a H [] [] * 4 ^ halvings_of H a = twisted 2 [] H [] [].
Proof.
  intros P A%in_plane. pose proof blocks_fit as F. rewrite forallb_forall in F. specialize (F (occurring H) (filter_sublist _ _)).
  rewrite forallb_forall in F. specialize (F a A). unfold fits_blocks in F.
  assert (K : forall a, settled (occurring H) a = settled H a).
  { intros. apply filter_ext. intros. now rewrite occurring_has by auto using strays_even. }
  replace (splitter (occurring H) a) with (splitter H a) in F
    by (unfold splitter, splits; f_equal; apply filter_ext; intros; now rewrite !occurring_has by auto using strays_even, block_even).
  unfold halvings_of. set (s := splitter H a) in *. clearbody s. cbv zeta in F.
  rewrite !K, !(occurring_has _ (block _ _ _)), !(existsb_count (block _ _ _)) in F by auto using block_even.
  set (p := count (block a s true) H) in *. set (q := count (block a s false) H) in *. set (u := flips _ a s) in F.
  apply andb_true_iff in F as [Flips Sum]. rewrite forallb_forall in Flips.
  assert (Pp : 0 <= p) by apply count_nonneg. assert (Pq : 0 <= q) by apply count_nonneg.
  assert (Pairs : pairings 2 a H = pairings 2 [] H * block_weight (0 <? p) (Z.odd p) * block_weight (0 <? q) (Z.odd q)).
  { rewrite forallb_forall in Sum. specialize (Sum (Z.odd p) ltac:(destruct (Z.odd p); simpl; auto)).
    rewrite forallb_forall in Sum. specialize (Sum (Z.odd q) ltac:(destruct (Z.odd q); simpl; auto)).
    replace (implb _ _ && implb _ _) with true in Sum by (clear - Pp Pq; now destruct p as [|[]|], q as [|[]|]).
    apply Z.eqb_eq in Sum. rewrite !pairings_settled. etransitivity; [|etransitivity; [apply Sum | do 2 f_equal]].
    - rewrite sum_map. apply sum_ext. intros d D. rewrite sum_map. apply sum_ext. intros e E. cbn [fst snd].
      replace (count _ H) with (Z.b2z (u d true && u e true) * p + Z.b2z (u d false && u e false) * q).
      { rewrite Z.odd_add, !Z.odd_mul. now destruct (u d true && _), (u d false && _). }
      unfold p, q, count. rewrite <- !sum_scale, <- sum_add. apply sum_ext. intros h I.
      assert (Each : forall d, In d (settled H a) ->
        odd_at a h && is_two (dot4 d h) = u d true && block a s true h || u d false && block a s false h).
      { intros x X%Flips. rewrite forallb_forall in X. specialize (X _ (in_occurring H h P I)). apply eqb_prop in X.
        rewrite !(even_unsigned (block _ _ _)), (even_unsigned (fun h => odd_at a h && is_two (dot4 x h))) in X;
          auto using block_even; evenness. }
      generalize (Each d D), (Each e E). clear. unfold overlap, block, odd_at.
      now destruct (odd4 _), (is_two (dot4 s h)), (is_two (dot4 d h)), (is_two (dot4 e h)), (u d true), (u d false), (u e true), (u e false).
    - rewrite <- sum_const. under_sum. rewrite <- (Z.mul_1_l (len _)), <- sum_const. under_sum. unfold count. now rewrite sum_zero. }
  assert (Dual : forall a, 256 * 2 ^ count (odd_at a) H * twisted 2 a H [] [] = 16 ^ len H * pairings 2 a H).
  { intros. etransitivity; [apply (twisted_dual 2)|]. f_equal. do 2 under_sum. rewrite !dot4_nil. apply Z.mul_1_l. }
  destruct (block_power p Pp) as [? Ep], (block_power q Pq) as [? Eq]. split; [lia|].
  pose proof (Dual a) as Da. pose proof (Dual []) as D0. unfold count in D0. rewrite (sum_zero _ H) in D0 by easy.
  replace (count (odd_at a) H) with (p + q) in Da.
  2: { unfold p, q, count. rewrite <- sum_add. apply sum_ext. intros h _. unfold block, odd_at. now destruct odd4, is_two. }
  rewrite Pairs, Z.pow_add_r, Ep, Eq, !Z.mul_assoc, <- D0 in Da by easy. rewrite Z.pow_add_r by easy.
  apply (Z.mul_reg_l _ _ (256 * block_weight (0 <? p) (Z.odd p) * block_weight (0 <? q) (Z.odd q))); [now destruct (0 <? p), (0 <? q), (Z.odd p), (Z.odd q)|].
  etransitivity; [|etransitivity; [apply Da|]]; ring.
Qed.

(** * The words of a design *)

Definition kinds_of (marks : list coordinate) (H : list point) (a : point) : kinds :=
  map (fun p => Kind (fst p + weight a H) (halvings_of (fst (deciding 2 (marks ++ unmarked H))) a) (mass (unseeing 2 H) (snd p) a))
    (sets marks).
Definition run_factor marks K := convolved (nothing_of marks) (cosines K) [].
Lemma unmarked_points H : map fst (unmarked H) = H.
Proof. unfold unmarked. rewrite map_map. apply map_id. Qed.

Theorem described_law {marks H D} : described 2 marks H D -> unpinned (tl marks) = true -> planar (map fst marks ++ H) ->
  let z := run_factor marks (unseeing 2 H) in forall f : Z -> Q -> Z, respectful f ->
  z * z * sum (fun s => f (size s) (aliasing D s) * (J D s * J D s)) (subsets (breadth (marks ++ unmarked H)))
  = len D * len D * sum (fun r => portion r * f (long r) (index_of r)) (flat_map (kinds_of marks H) (vectors 2)).
Proof.
  intros Des U P z f F. pose proof (some_run Des) as N. set (L := marks ++ unmarked H).
  pose proof (squares_by_codeword Des U (fun n j => f n (Z.abs j / len D)%Q) (fun n a => f n (two (- halvings_of (fst (deciding 2 L)) a)))) as S.
  lapply S; clear S; cbv beta; fold L.
  - intros S. pose proof (runs_counted Des) as R. fold (run_factor marks (unseeing 2 H)) z in R.
    change (4 ^ Z.of_nat 2) with 16 in *. change (16 ^ len H) with ((4 * 4) ^ len H) in S. rewrite Z.pow_mul_l in S.
    replace (sum _ (flat_map _ _)) with (sum (fun a => over_sets marks (fun n l =>
      f (n + weight a H) (two (- halvings_of (fst (deciding 2 L)) a)) * mass (unseeing 2 H) l a)) (vectors 2)).
    2: { rewrite sum_flat_map. under_sum. unfold kinds_of. rewrite sum_map. under_sum. apply Z.mul_comm. }
    unfold aliasing. revert S. generalize (sum (fun s => f (size s) (Z.abs (J D s) / len D)%Q * (J D s * J D s)) (subsets (breadth L))).
    intros x. set (y := sum _ _). intros S. apply (Z.mul_reg_l _ _ 256); [easy|].
    transitivity (z * z * (16 * 16 * x)); [ring|]. rewrite S. transitivity (16 * len D * (16 * len D) * y); [rewrite R|]; ring.
  - intros n j a A E. destruct (index_of_blocks (fst (deciding 2 L)) a) as [T I]; [|easy|].
    + intros h I. apply P. rewrite <- (unmarked_points H), <- map_app. fold L. unfold deciding in I.
      destruct (branching L); [destruct alone|]; try easy. destruct L; [easy | now right].
    + apply F, index_square; try easy. unfold L in I. rewrite <- (runs_squared Des U) in I. fold L in I. rewrite <- E, <- Z.mul_assoc in I.
      apply Z.mul_reg_l in I; [easy|]. unfold deciding. now destruct (branching L); [destruct alone|].
Qed.
