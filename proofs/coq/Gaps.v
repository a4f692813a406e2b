(* The projectivity of a design of two added columns.

   A gap is a combination of levels that no run shows. Levels for none, one or both columns of an
   unmarked pair confine its x h to the multiples of h, to a shift of {0, h}, or to one element. All
   shifts in the span of the points can be had. So there is a gap just where the sum of these sets
   leaves out some of that span. *)
From QF Require Export Classes.
From Coq Require Import ZifyBool.
Open Scope Z_scope.

(** * Z4^2 as a ring, so that `ring` does the algebra *)

Definition vec := (Z4 * Z4)%type.
Definition plus2 (g h : vec) : vec := (add4 (fst g) (fst h), add4 (snd g) (snd h)).
Definition times2 (g h : vec) : vec := (mul4 (fst g) (fst h), mul4 (snd g) (snd h)).
Definition opp2 (g : vec) : vec := (neg4 (fst g), neg4 (snd g)).
Definition minus2 g h := plus2 g (opp2 h).
Definition O2 : vec := (z0, z0).
Definition I2 : vec := (z1, z1).
Definition both (x : Z4) : vec := (x, x).
Lemma vec_ring : ring_theory O2 I2 plus2 times2 minus2 opp2 eq.
Proof.
  split; intros; repeat match goal with g : vec |- _ => destruct g end; unfold minus2, plus2, times2, opp2, O2, I2; cbn [fst snd]; f_equal;
    repeat match goal with x : Z4 |- ?G => lazymatch G with context [x] => destruct x end end; reflexivity.
Qed.
Add Ring vec_ring : vec_ring.
#[local] Infix "+:" := plus2 (at level 50, left associativity).
#[local] Infix "-:" := minus2 (at level 50, left associativity).
Definition vec_of (y : point) : vec := (nth 0 y z0, nth 1 y z0).
Definition is_O2 (z : vec) := zero4 (fst z) && zero4 (snd z).
Definition vecs : list vec := Eval vm_compute in map vec_of plane.
Definition unsigned_vecs : list vec := Eval vm_compute in map vec_of unsigned_points.
Notation set2 := (vec -> bool).
Definition tabled {X} (f : Z4 -> X) := let a := f z0 in let b := f z1 in let c := f z2 in let d := f z3 in
  fun x => match x with z0 => a | z1 => b | z2 => c | z3 => d end.
(* The same set, computed once. *)
Definition stored (X : set2) : set2 := let t := tabled (fun x => tabled (fun y => X (x, y))) in fun z => t (fst z) (snd z).
Definition widened (X : set2) (h : vec) := stored (fun z => X z || X (z -: h)).
Definition sum_set (X Y : set2) := stored (fun z => any (fun g => Y g && X (z -: g)) vecs).
Fixpoint widened_by (X : set2) (T : list vec) := match T with [] => X | h :: T => widened (widened_by X T) h end.
Fixpoint generated (H : list vec) (z : vec) := match H with [] => is_O2 z | h :: H => any (fun x => generated H (z -: times2 (both x) h)) all4 end.
Definition keeps (X : set2) (h : vec) := all (fun z => implb (X z) (X (z +: h))) vecs.
Definition is_group (G : set2) := G O2 && all (fun g => implb (G g) (keeps G g)) vecs.
Inductive part_sum : list vec -> vec -> Prop :=
| none_taken : part_sum [] O2
| left_out h T d : part_sum T d -> part_sum (h :: T) d
| taken h T d : part_sum T d -> part_sum (h :: T) (d +: h).

Ltac at_vec H := lazymatch type of H with ?f _ = _ => refine (eq_trans (f_equal f _) H); ring end.
Lemma in_vecs z : In z vecs.
Proof. destruct z as [[] []]; simpl; tauto. Qed.
Lemma all_vecs f : all f vecs = true <-> forall z, f z = true.
Proof. rewrite all_is, forallb_forall. split; auto using in_vecs. Qed.
Lemma any_vecs f : any f vecs = true <-> exists z, f z = true.
Proof. rewrite any_is, existsb_exists. split; [intros (? & ? & ?) | intros []]; eauto using in_vecs. Qed.
Lemma any_scalar f : any f all4 = true <-> exists x, f x = true.
Proof. rewrite any_is, existsb_exists. split; [intros (? & ? & ?) | intros []]; eauto using in_all4. Qed.
Lemma stored_is X z : stored X z = X z.
Proof. now destruct z as [[] []]. Qed.
Lemma is_O2_spec z : is_O2 z = true <-> z = O2.
Proof. now destruct z as [[] []]. Qed.
Lemma both_add x y : both (add4 x y) = both x +: both y.
Proof. easy. Qed.
Lemma keeps_spec X h : keeps X h = true <-> forall z, X z = true -> X (z +: h) = true.
Proof. unfold keeps. rewrite all_vecs. now setoid_rewrite implb_true_iff. Qed.
Lemma group_spec G : is_group G = true <-> G O2 = true /\ forall g h, G g = true -> G h = true -> G (g +: h) = true.
Proof. unfold is_group. rewrite andb_true_iff, all_vecs. setoid_rewrite implb_true_iff. setoid_rewrite keeps_spec. intuition. Qed.
Lemma group_multiple G x g : is_group G = true -> G g = true -> G (times2 (both x) g) = true.
Proof.
  intros [Z A]%group_spec I. replace (times2 _ g) with match x with z0 => O2 | z1 => g | z2 => g +: g | z3 => g +: g +: g end by now destruct x, g as [[] []].
  destruct x; auto.
Qed.
Lemma group_minus G g h : is_group G = true -> G g = true -> G h = true -> G (g -: h) = true.
Proof. intros Gr I J%(group_multiple G z3); [now apply group_spec | easy]. Qed.
Lemma group_even G g : is_group G = true -> G (opp2 g) = G g.
Proof.
  intros Gr. apply eq_true_iff_eq. split; intros I%(group_multiple G z3); try easy. now destruct g as [[] []].
Qed.
Lemma sum_set_spec X Y z : sum_set X Y z = true <-> exists g, Y g = true /\ X (z -: g) = true.
Proof. unfold sum_set. rewrite stored_is, any_vecs. now setoid_rewrite andb_true_iff. Qed.
Lemma widened_spec X T : forall z, widened_by X T z = true <-> exists d, part_sum T d /\ X (z -: d) = true.
Proof.
  induction T as [|h T IH]; intros z; cbn [widened_by].
  - split; [intros I; exists O2; split; [constructor|] | intros (d & D & I); inversion D; subst]; at_vec I.
  - unfold widened. rewrite stored_is, orb_true_iff, !IH. split.
    + intros [(d & ? & I) | (d & ? & I)]; [exists d | exists (d +: h)]; (split; [now constructor | at_vec I]).
    + intros (d & D & I). inversion D; subst; [left | right]; eexists; (split; [eassumption | at_vec I]).
Qed.
Lemma part_sum_zero T : part_sum T O2.
Proof. induction T; now constructor. Qed.
Lemma part_sum_cons h T d : part_sum (h :: T) d -> part_sum T d \/ exists e, part_sum T e /\ d = e +: h.
Proof. inversion 1; eauto. Qed.
Lemma part_sum_app S T d : part_sum (S ++ T) d <-> exists a b, part_sum S a /\ part_sum T b /\ d = a +: b.
Proof.
  revert d. induction S as [|h S IH]; intros d; cbn [app].
  - split; [exists O2, d; repeat split; [constructor | easy | ring] | intros (a & b & A & B & ->); inversion A; now replace (O2 +: b) with b by ring].
  - split.
    + intros [(a & b & ? & ? & ->)%IH | (? & (a & b & ? & ? & ->)%IH & ->)]%part_sum_cons; [exists a, b | exists (a +: h), b];
        repeat split; try (now constructor); easy || ring.
    + intros (a & b & [A | (e & A & ->)]%part_sum_cons & B & ->); [|replace (e +: h +: b) with (e +: b +: h) by ring]; [apply left_out | apply taken]; apply IH; eauto.
Qed.
Lemma part_sum_permuted S T : Permutation S T -> forall d, part_sum S d -> part_sum T d.
Proof.
  induction 1 as [| |g h T|]; intros d D; auto.
  - apply part_sum_cons in D as [|(? & ? & ->)]; auto using part_sum.
  - apply part_sum_cons in D as [E | (f & E & ->)]; apply part_sum_cons in E as [|(e & ? & ->)];
      [| | | match goal with |- part_sum _ (e +: ?a +: ?b) => replace (e +: a +: b) with (e +: b +: a) by ring end];
      auto using part_sum.
Qed.
Lemma generated_group H : is_group (generated H) = true /\ (forall h, In h H -> generated H h = true) /\
  forall G, is_group G = true -> (forall h, In h H -> G h = true) -> forall z, generated H z = true -> G z = true.
Proof.
  induction H as [|h H ([Z A]%group_spec & I & Least)]; cbn [generated].
  - split; [easy|]. split; [easy|]. now intros G [? _]%group_spec _ z ->%is_O2_spec.
  - split; [apply group_spec; setoid_rewrite any_scalar; split | setoid_rewrite any_scalar; split].
    + exists z0. change (both z0) with O2. at_vec Z.
    + intros f g [x X] [y Y]. exists (add4 x y). rewrite both_add. pose proof (A _ _ X Y) as S. at_vec S.
    + intros g [<- | J%I]; [exists z1; change (both z1) with I2; at_vec Z | exists z0; change (both z0) with O2; at_vec J].
    + intros G Gr In z [x X%(Least G)]; auto with datatypes.
      pose proof (proj2 (proj1 (group_spec G) Gr) _ _ X (group_multiple G x h Gr (In h (or_introl eq_refl)))) as S. at_vec S.
Qed.

(** * Gaps, as choices of levels for each coordinate *)

Definition fitting r (s t : list bool) x := Z.b2z (allowed r x && same (pick s (shown r x)) (pick s t)).
Definition patterns r := flat_map (fun s => map (fun t => (size s, fitting r s t)) (subsets (kept r))) (subsets (kept r)).
Fixpoint reaches (l : locals) (z : vec) := match l with
  | [] => is_O2 z | (h, f) :: l => any (fun x => (0 <? f x) && reaches l (z +: times2 (both x) (vec_of h))) all4 end.
Definition has_gap L (n : Z) := exists l, In (n, l) (chosen patterns L) /\ reaches l O2 = false.
Fixpoint levels_of (L : list coordinate) (s t : list bool) : locals :=
  match L with [] => [] | (h, r) :: L =>
    (h, fitting r (firstn (kept r) s) (firstn (kept r) t)) :: levels_of L (skipn (kept r) s) (skipn (kept r) t) end.

Lemma reaches_gauss L : forall n l y, In (n, l) (chosen patterns L) -> 0 <= gauss 2 l y /\ reaches l (vec_of y) = (0 <? gauss 2 l y).
Proof.
  induction L as [|[h r] L IH]; intros n l y; [intros [[= _ <-]|[]]; now destruct y as [|[] [|[] y]]|].
  intros (m & f & n' & l' & (s & _ & (t & [= _ <-] & _)%in_map_iff)%in_flat_map & I & _ & ->)%in_chosen. rewrite gauss_cons. cbn [reaches].
  assert (E : forall x, vec_of y +: times2 (both x) (vec_of h) = vec_of (vadd y (scale x h))).
  { intros. assert (V : forall y, vec_of y = (dot4 [z1] y, dot4 [z0; z1] y)) by now intros [|[] [|[] ?]]. now rewrite !V, !dot4_add, !dot4_scale. }
  induction all4 as [|x xs IHx]; [easy|]. rewrite sum_cons. cbn [any]. rewrite E. destruct (IH _ _ (vadd y (scale x h)) I) as [? ->], IHx as [? ->].
  set (rest := sum _ xs) in *. unfold fitting. destruct (_ && same _ _); cbn [Z.b2z Z.ltb Z.compare andb]; [destruct (0 <? gauss _ _ _) eqn:?|]; lia.
Qed.
Lemma runs_fitting L : forall s t y, length s = breadth L -> length t = breadth L ->
  over_runs 2 L y (fun run => Z.b2z (same (pick s run) (pick s t))) = gauss 2 (levels_of L s t) y.
Proof.
  induction L as [|[h r] L IH]; intros s t y S T; cbn [over_runs levels_of breadth] in *; [destruct s; [apply Z.mul_1_r | easy]|].
  rewrite gauss_cons. apply sum_ext. intros x _. rewrite <- IH by (rewrite skipn_length; lia). unfold fitting.
  destruct (allowed r x); [rewrite Z.mul_1_l | easy]. rewrite <- over_runs_scale. apply over_runs_ext. intros run _. cbn [andb].
  rewrite <- (shown_length r x) in *. generalize dependent (shown r x). clear. intros a. revert s t.
  induction a as [|u a IH]; intros s t S T; [symmetry; apply Z.mul_1_l|]. destruct s as [|[] s], t as [|w t]; try easy; injection S as S; injection T as T;
    cbn [app length firstn skipn pick]; rewrite ?same_cons; [destruct (eqb u w); [|easy]|]; now apply IH.
Qed.
Lemma levels_chosen L : forall n l, In (n, l) (chosen patterns L) <->
  exists s t, length s = breadth L /\ length t = breadth L /\ size s = n /\ levels_of L s t = l.
Proof.
  induction L as [|[h r] L IH]; intros n l.
  - split; [intros [[= <- <-]|[]]; now exists [], [] | intros ([] & t & ? & _ & <- & <-); [now left | easy]].
  - rewrite in_chosen. cbn [breadth levels_of]. split.
    + intros (m & f & n' & l' & (a & A%in_subsets & (b & [= <- <-] & B%in_subsets)%in_map_iff)%in_flat_map & (s & t & ? & ? & <- & <-)%IH & -> & ->).
      exists (a ++ s), (b ++ t). rewrite !app_length. destruct (split_at a s) as [A1 A2], (split_at b t) as [B1 B2]. rewrite A in *. rewrite B in *.
      rewrite A1, A2, B1, B2. repeat split; try lia. apply sum_app.
    + intros (s & t & S & T & <- & <-). exists (size (firstn (kept r) s)). eexists. exists (size (skipn (kept r) s)). eexists. repeat split.
      * apply in_flat_map. exists (firstn (kept r) s). split; [|apply (in_map (fun t => (_, fitting r _ t)))]; apply in_subsets; rewrite firstn_length; lia.
      * apply IH. do 2 eexists. repeat split; rewrite skipn_length; lia.
      * rewrite <- (firstn_skipn (kept r) s) at 1. apply sum_app.
Qed.
Lemma gap_counted L n : has_gap L n <-> 0 < over_choices patterns L (fun m l => Z.b2z ((m =? n) && (gauss 2 l [] <=? 0))).
Proof.
  unfold over_choices. fold (count (fun p : Z * locals => (fst p =? n) && (gauss 2 (snd p) [] <=? 0)) (chosen patterns L)).
  rewrite (count_positive (fun p => (fst p =? n) && (gauss 2 (snd p) [] <=? 0))). split.
  - intros (l & I & R). exists (n, l). destruct (reaches_gauss L n l [] I) as [_ E]. change (vec_of []) with O2 in E. cbn [fst snd]. split; [easy | lia].
  - intros ([m l] & I & ?). cbn [fst snd] in *. replace m with n in I by lia. exists l. destruct (reaches_gauss L n l [] I) as [_ E].
    change (vec_of []) with O2 in E. split; [easy | lia].
Qed.
Theorem least_gap marks H D q : described 2 marks H D -> let L := marks ++ unmarked H in
  has_gap L q -> (forall n, has_gap L n -> q <= n) -> projectivity D = q - 1.
Proof.
  intros Des L. assert (Sized : sized D (breadth L)) by (split; [apply (some_run Des) | apply (described_length Des)]).
  destruct Des as (M & P & E). fold L in E. rewrite <- (breadth_permuted _ _ E) in Sized.
  assert (Same : forall n, has_gap L n <-> exists s t, length s = breadth M /\ length t = breadth M /\ size s = n /\
    ~ 0 < count (fun run => same (pick s run) (pick s t)) D).
  { intros n. rewrite gap_counted, <- (over_choices_permuted _ _ _ E), <- gap_counted by (intros ? ? ? S; now rewrite (gauss_permuted 2 _ _ S)).
    unfold count. split.
    - intros (l & I & R). destruct (reaches_gauss M n l [] I) as [_ G]. change (vec_of []) with O2 in G. apply levels_chosen in I as (s & t & ? & ? & ? & <-).
      exists s, t. rewrite P, runs_fitting by easy. lia.
    - intros (s & t & S & T & ? & N). rewrite P, runs_fitting in N by easy. assert (I : In (n, levels_of M s t) (chosen patterns M)) by (apply levels_chosen; eauto 8).
      eexists. split; [apply I|]. destruct (reaches_gauss M n _ [] I) as [_ G]. change (vec_of []) with O2 in G. lia. }
  assert (Occurs : forall s t, occurs D s t <-> 0 < count (fun run => same (pick s run) (pick s t)) D) by (intros; rewrite count_positive; now setoid_rewrite same_spec).
  intros (s & t & S & T & <- & N)%Same Least. pose proof (size_range s). destruct (projectivity_spec Sized) as [? _].
  assert (~ size s <= projectivity D) by (contradict N; now apply Occurs, (small_occurs Sized)).
  enough (size s - 1 <= projectivity D) by lia. apply (projectivity_at_least Sized); [lia|]. intros u w U W Size. apply Occurs.
  destruct (Z_lt_dec 0 (count (fun run => same (pick u run) (pick u w)) D)); [easy|]. enough (size s <= size u) by lia. apply Least, Same. eauto 8.
Qed.

(** * Gaps, as sums of sets *)

Lemma reaches_app l l' : forall y, reaches (l ++ l') y = true <-> exists z, reaches l (y -: z) = true /\ reaches l' z = true.
Proof.
  induction l as [|[h f] l IH]; intros y; cbn [app reaches].
  - setoid_rewrite is_O2_spec. split; [exists y; split; [ring | easy] | intros (z & E & R)]. replace y with (y -: z +: z) by ring. rewrite E. at_vec R.
  - setoid_rewrite any_scalar. setoid_rewrite andb_true_iff. setoid_rewrite IH.
    split; [intros (x & ? & z & R & ?); exists z; split; [exists x|] | intros (z & (x & ? & R) & ?); exists x; split; [|exists z]]; try easy; split; try easy; at_vec R.
Qed.
Lemma chosen_app L L' n l : In (n, l) (chosen patterns (L ++ L')) <->
  exists a b u w, In (a, u) (chosen patterns L) /\ In (b, w) (chosen patterns L') /\ n = a + b /\ l = u ++ w.
Proof.
  revert n l. induction L as [|[h r] L IH]; intros n l; cbn [app].
  - split; [exists 0, n, [], l; simpl; auto | now intros (a & b & u & w & [[= <- <-]|[]] & ? & -> & ->)].
  - setoid_rewrite in_chosen. setoid_rewrite IH. split.
    + intros (m & f & ? & ? & ? & (a & b & u & w & ? & ? & -> & ->) & -> & ->). exists (m + a), b, ((h, f) :: u), w. repeat split; [eauto 10 | easy | ring].
    + intros (? & b & ? & w & (m & f & a & u & ? & ? & -> & ->) & ? & -> & ->). exists m, f, (a + b), (u ++ w). repeat split; [easy | eauto 10 | ring].
Qed.

(* Any gap frees some points, halves some and pins the others. *)
Lemma gap_as_sums H : planar H -> forall n l, In (n, l) (chosen patterns (unmarked H)) -> exists free halved pinned shift,
  n = len halved + 2 * len pinned /\ incl halved unsigned_vecs /\ generated (map vec_of H) shift = true /\
  (forall w, (forall z, w (opp2 z) = w z) -> sum w (map vec_of H) = sum w free + sum w halved + sum w pinned) /\
  forall g d, generated free g = true -> part_sum halved d -> reaches l (opp2 (shift +: g +: d)) = true.
Proof.
  induction H as [|h H IH]; intros P n l.
  - intros [[= <- <-]|[]]. exists [], [], [], O2. repeat split; try easy. intros g d ->%is_O2_spec D. now inversion D.
  - intros (m & f & n' & l' & F & (free & halved & pinned & shift & -> & Unsigned & Shift & Sums & R)%IH & -> & ->)%in_chosen; [|intros ? ?; apply P; now right].
    specialize (P h (or_introl eq_refl)). cbn [map]. setoid_rewrite sum_cons at 1.
    assert (Step : forall x z, 0 <? f x = true /\ reaches l' (z +: times2 (both x) (vec_of h)) = true -> reaches ((h, f) :: l') z = true)
      by (intros x z ?%andb_true_iff; apply any_scalar; now exists x).
    assert (Moved : forall x, generated (vec_of h :: map vec_of H) (shift +: times2 (both x) (vec_of h)) = true) by (intros; apply any_scalar; exists x; at_vec Shift).
    assert (C : m = 0 /\ (forall x, 0 <? f x = true) \/ m = 2 /\ (exists x, 0 <? f x = true) \/
                m = 1 /\ forall e, odd4 e = true -> exists x, 0 <? f x = true /\ 0 <? f (add4 x e) = true).
    { clear - F. repeat (destruct F as [[= <- <-] | F]; [first [left; split; [|intros []]; reflexivity |
        right; left; split; [reflexivity|]; now (exists z0 + exists z1 + exists z2 + exists z3) |
        right; right; split; [reflexivity|]; intros [] ?; try discriminate; now (exists z0 + exists z1 + exists z2 + exists z3)]|]). easy. }
    destruct C as [[-> All] | [[-> [x X]] | [-> Pair]]].
    + exists (vec_of h :: free), halved, pinned, (shift +: times2 (both z0) (vec_of h)). repeat split; auto.
      * intros w W. rewrite (Sums w W), sum_cons. ring.
      * intros g d [x G]%any_scalar D. apply (Step x). split; [easy|]. pose proof (R _ _ G D) as S. change (both z0) with O2. at_vec S.
    + exists free, halved, (vec_of h :: pinned), (shift +: times2 (both x) (vec_of h)). rewrite len_succ. repeat split; auto; [ring | |].
      * intros w W. rewrite (Sums w W), sum_cons. ring.
      * intros g d G D. apply (Step x). split; [easy|]. pose proof (R _ _ G D) as S. at_vec S.
    + assert (exists e, odd4 e = true /\ In (times2 (both e) (vec_of h)) unsigned_vecs) as (e & E & U)
        by (clear - P; each_point h; solve [(exists z1 + exists z3); (split; [reflexivity | simpl; tauto])]).
      destruct (Pair e E) as (x & X & X'). exists free, (times2 (both e) (vec_of h) :: halved), pinned, (shift +: times2 (both x) (vec_of h)).
      rewrite len_succ. repeat split; auto using incl_cons; [ring | |].
      * intros w W. rewrite (Sums w W), sum_cons. replace (w (times2 _ _)) with (w (vec_of h)); [ring|]. destruct e; try easy; symmetry; apply W.
      * intros g d G [D | (? & D & ->)]%part_sum_cons; pose proof (R _ _ G D) as S; [apply (Step x) | apply (Step (add4 x e)); rewrite both_add]; (split; [easy | at_vec S]).
Qed.

(* Conversely. Halving h is as good as halving any point near it: the same up to sign, modulo G. *)
Definition near (G : set2) (u h : vec) := G (h -: u) || G (h +: u).
Lemma near_alike G u h v : is_group G = true -> near G u h = true -> near G v h = near G v u.
Proof.
  intros Gr. assert (Move : forall g z, G g = true -> G (z +: g) = G z).
  { intros g z I. apply eq_true_iff_eq. split; intros J; [pose proof (group_minus G _ _ Gr J I) as S; at_vec S | now apply group_spec]. }
  unfold near. intros [I | I]%orb_true_iff.
  - rewrite <- (Move _ (u -: v) I), <- (Move _ (u +: v) I). do 2 f_equal; ring.
  - rewrite <- (group_even G (u -: v)), <- (group_even G (u +: v)), <- (Move _ (opp2 (u -: v)) I), <- (Move _ (opp2 (u +: v)) I), orb_comm by easy. do 2 f_equal; ring.
Qed.
Lemma near_even G u z : is_group G = true -> near G u (opp2 z) = near G u z.
Proof. intros. unfold near. rewrite <- (group_even _ (z -: u)), <- (group_even _ (z +: u)), orb_comm by easy. do 2 f_equal; ring. Qed.
Lemma sums_as_gap G H : is_group G = true -> forall T shift, generated (map vec_of H) shift = true ->
  (forall u, In u T -> G u = false /\ count (near G u) T <= count (near G u) (map vec_of H)) ->
  exists l, In (2 * count (fun h => negb (G h)) (map vec_of H) - len T, l) (chosen patterns (unmarked H)) /\
    forall z, reaches l z = true -> exists d, part_sum T d /\ G (z +: shift +: d) = true.
Proof.
  intros Gr. pose proof (proj1 (group_spec G) Gr) as [Zero Add].
  assert (Self : forall u, near G u u = true) by (intros; apply orb_true_iff; left; at_vec Zero).
  induction H as [|h H IH]; intros T shift Shift Enough.
  - destruct T as [|u T].
    + exists []. split; [now left|]. intros z ->%is_O2_spec. apply is_O2_spec in Shift as ->. exists O2. split; [constructor | easy].
    + destruct (Enough u) as [_ C]; [now left|]. rewrite count_cons, Self in C. pose proof (count_nonneg (near G u) T). change (count _ (map _ [])) with 0 in C. lia.
  - cbn [map unmarked] in *. apply any_scalar in Shift as [x Shift]. set (p := vec_of h) in *. setoid_rewrite count_cons in Enough. rewrite count_cons.
    enough (exists m f T', In (m, f) (patterns Plain) /\ m + len T = 2 * Z.b2z (negb (G p)) + len T' /\
      (forall u, In u T' -> G u = false /\ count (near G u) T' <= count (near G u) (map vec_of H)) /\
      forall y d, 0 <? f y = true -> part_sum T' d -> exists d', part_sum T d' /\ G (times2 (both x) p +: d' -: times2 (both y) p -: d) = true)
      as (m & f & T' & F & Cost & Enough' & Step).
    { destruct (IH T' _ Shift Enough') as (l & I & R). exists ((h, f) :: l). split.
      - apply in_chosen. exists m, f. eexists. exists l. repeat split; [easy | apply I | lia].
      - intros z [y [Y (d & D & S)%R]%andb_true_iff]%any_scalar. destruct (Step y d Y D) as (d' & ? & S'). exists d'. split; [easy|].
        pose proof (Add _ _ S S') as Sum. fold p in Sum. at_vec Sum. }
    assert (Pattern : forall s t, length s = 2%nat -> length t = 2%nat -> In (size s, fitting Plain s t) (patterns Plain)).
    { intros s t ? ?. apply in_flat_map. exists s. split; [|apply (in_map (fun t => (_, fitting Plain s t)))]; now apply in_subsets. }
    destruct (existsb (fun u => near G u p) T) eqn:Near.
    + apply existsb_exists in Near as (u & (S & S' & ->)%in_split & Near). pose proof (Permutation_middle S S' u) as Perm.
      assert (exists e, odd4 e = true /\ G (u -: times2 (both e) p) = true) as (e & E & U).
      { apply orb_true_iff in Near as [N | N]; [exists z1; rewrite <- group_even in N by easy; change (both z1) with I2 | exists z3; change (both z3) with (opp2 I2)]; (split; [easy | at_vec N]). }
      assert (exists a b, forall y, 0 <? fitting Plain [a; negb a] [b; b] y = true -> y = x \/ y = add4 x e) as (a & b & Only)
        by (clear - E; destruct x, e; try discriminate;
            solve [(exists true + exists false); (exists true + exists false); intros [] Y; auto; discriminate Y]).
      exists (size [a; negb a]), (fitting Plain [a; negb a] [b; b]), (S ++ S'). split; [now apply Pattern|]. split; [|split].
      * destruct (G p) eqn:Inside.
        -- destruct (Enough u) as [N _]; [apply in_elt|]. pose proof (Add _ _ U (group_multiple G e p Gr Inside)) as Sum. exfalso.
           apply not_true_iff_false in N as []. at_vec Sum.
        -- unfold len. rewrite <- (Permutation_length Perm). cbn [length negb Z.b2z]. replace (size _) with 1 by now destruct a. lia.
      * intros v V. destruct (Enough v) as [? C]; [rewrite <- Perm; now right|]. split; [easy|]. unfold count at 1 in C.
        rewrite <- (sum_permuted _ _ _ Perm), sum_cons, (near_alike G u p v) in C by easy. unfold count at 1. lia.
      * intros y d [-> | ->]%Only D; [exists d | exists (d +: u); rewrite both_add]; (split; [apply (part_sum_permuted _ _ Perm); now constructor|]); [at_vec Zero | at_vec U].
    + assert (Rest : forall u, In u T -> G u = false /\ count (near G u) T <= count (near G u) (map vec_of H)).
      { intros u I. destruct (Enough u I) as [? C]. destruct (near G u p) eqn:N; [|easy]. rewrite (proj2 (existsb_exists _ _)) in Near; eauto; easy. }
      destruct (G p) eqn:Inside; [exists (size [false; false]), (fitting Plain [false; false] (gray x)), T | exists (size [true; true]), (fitting Plain [true; true] (gray x)), T];
        (split; [apply Pattern; now destruct x|]); do 2 (split; [easy|]); intros y d Y D; exists d; (split; [easy|]).
      * pose proof (group_minus G _ _ Gr (group_multiple G x p Gr Inside) (group_multiple G y p Gr Inside)) as Sum. at_vec Sum.
      * replace y with x by now destruct x, y. at_vec Zero.
Qed.

(** * The gaps that can be the smallest *)

(* It takes `at_marks` columns at the marks, none at the points in `free`, one at a point near each of `halved`, and else two. *)
Record gap := Gap { at_marks : Z; free : set2; halved : list vec }.
Definition outside (G : set2) (h : vec) := negb (G h).
Definition gap_size (H : list vec) g := at_marks g + 2 * count (outside (free g)) H - len (halved g).
Definition is_open (H : list vec) g := forallb (fun u => count (near (free g) u) (halved g) <=? count (near (free g) u) H) (halved g).
Definition from_mask (mask : list bool) : set2 := stored (fun z => nth (Z.to_nat (4 * value (fst z) + value (snd z))) mask false).
Definition group_masks := Eval vm_compute in
  let all := filter (fun mask => hd false mask && is_group (from_mask mask)) (subsets 16) in
  flat_map (fun k => filter (fun mask => size mask =? k) all) [16; 8; 4; 2; 1].
Definition groups := map from_mask group_masks.
Definition marked_sums marks := map (fun p => (fst p, stored (fun z => reaches (snd p) (opp2 z)))) (chosen patterns marks).
(* Sums that a further point leaves as they are belong to a larger group, at no more cost. *)
Definition is_promising (span : set2) (others : list vec) (X : set2) := any (fun z => span z && negb (X z)) vecs && negb (any (keeps X) others).
Fixpoint grown (ok : set2 -> bool) (fuel : nat) (us : list vec) (X : set2) (T : list vec) : list (option (list vec)) :=
  match fuel, us with
  | O, _ => [None]
  | _, [] => [Some T]
  | S fuel, u :: later => grown ok fuel later X T ++ let Y := widened X u in if ok Y then grown ok fuel us Y (u :: T) else []
  end.
Definition gaps_with (span G : set2) (sums : Z * set2) : list (option gap) :=
  let others := filter (fun u => span u && negb (G u)) unsigned_vecs in let X := sum_set (fun z => snd sums z && span z) G in
  if is_promising span others X then map (option_map (Gap (fst sums) G)) (grown (is_promising span others) 40 others X []) else [].
Definition is_within (G G' : set2) := all (fun z => implb (G z) (G' z)) vecs.
Definition candidates marks span := let sums := marked_sums marks in
  map (fun G => if is_within G span then flat_map (gaps_with span G) sums else []) groups.
(* Whether `other` is there, with no more columns, wherever g halves its very points. *)
Definition is_no_worse (g other : gap) :=
  if gap_size (halved g) other <=? at_marks g + len (halved g) then if is_open (halved g) other then is_within (free g) (free other) else false else false.
Definition is_real sums (span : set2) g := is_group (free g) && all (outside (free g)) (halved g) &&
  any (fun p : Z * set2 => (fst p =? at_marks g) && let X := widened_by (sum_set (snd p) (free g)) (halved g) in any (fun z => span z && negb (X z)) vecs) sums.
Definition in_order (gaps : list (option gap)) :=
  let keyed := flat_map (fun g => match g with Some g => [(3 * len (halved g) + at_marks g, g)] | None => [] end) gaps in
  flat_map (fun k => map snd (filter (fun p => fst p =? k) keyed)) (range 0 (1 + fold_right Z.max 0 (map fst keyed))).
Definition gaps_in marks span : option (list gap) :=
  let found := candidates marks span in let sums := marked_sums marks in
  let kept := fold_left (fun kept g => if any (is_no_worse g) kept then kept else kept ++ [g]) (flat_map in_order found) [] in
  if all (is_real sums span) kept && all (fun g => match g with Some g => any (is_no_worse g) kept | None => false end) (concat found)
  then Some kept else None.

Lemma groups_listed G : is_group G = true -> exists G', In G' groups /\ forall z, G' z = G z.
Proof.
  assert (C : forallb (fun mask => if hd false mask then if is_group (from_mask mask) then any (same mask) group_masks else true else true) (subsets 16) = true)
    by vm_cast_no_check (eq_refl true).
  assert (E : forall z, from_mask (map G vecs) z = G z) by now intros [[] []].
  intros Gr. exists (from_mask (map G vecs)). split; [apply in_map | easy]. rewrite forallb_forall in C. specialize (C (map G vecs) (proj2 (in_subsets 16 (map G vecs)) eq_refl)).
  replace (is_group (from_mask _)) with true in C by (symmetry; apply group_spec; setoid_rewrite E; now apply group_spec).
  change (hd false _) with (G O2) in C. apply group_spec in Gr as [Z _]. rewrite Z, any_is in C. now apply existsb_exists in C as (? & ? & ->%same_spec).
Qed.
Lemma listed_group G : In G groups -> is_group G = true.
Proof. revert G. apply forallb_forall. now vm_compute. Qed.
Lemma within_spec G G' : is_within G G' = true <-> forall z, G z = true -> G' z = true.
Proof. unfold is_within. rewrite all_vecs. now setoid_rewrite implb_true_iff. Qed.
Lemma grown_complete ok X fuel : forall us T R, incl R us ->
  (forall S S', Permutation R (S ++ S') -> ok (widened_by X (S ++ T)) = true) ->
  let found := grown ok fuel us (widened_by X T) T in In None found \/ exists S, Permutation R S /\ In (Some (S ++ T)) found.
Proof.
  induction fuel as [|fuel IH]; intros us T R I Ok; [now left; left|]. destruct us as [|u us].
  { right. exists []. apply incl_l_nil in I as ->. split; [easy | now left]. }
  cbn [grown]. cbv zeta. setoid_rewrite in_app_iff. assert (Dec : forall a b : vec, {a = b} + {a <> b}) by repeat decide equality.
  destruct (in_dec Dec u R) as [(A & B & ->)%in_split | N].
  - pose proof (Permutation_middle A B u) as Perm. change (widened _ u) with (widened_by X ([u] ++ T)). rewrite (Ok [u] (A ++ B)) by easy.
    destruct (IH (u :: us) (u :: T) (A ++ B)) as [|(S & P & F)]; [| | now auto |].
    + intros v V. apply I. rewrite <- Perm. now right.
    + intros S S' P. change (u :: T) with ([u] ++ T). rewrite app_assoc. apply (Ok _ S'). rewrite <- Perm, P, <- app_assoc. apply Permutation_middle.
    + right. exists (S ++ [u]). rewrite <- app_assoc, <- Perm, P. split; [apply Permutation_cons_append | now right].
  - destruct (IH us T R) as [|(S & ? & ?)]; [|easy | auto | eauto]. intros v V. now destruct (I v V) as [-> |].
Qed.

Section Span.
Variables (marks : list coordinate) (H : list point) (span : set2) (kept : list gap).
Hypothesis Planar : planar H.
Let P := map vec_of H.
Hypothesis Span : forall z, span z = generated P z.
Hypothesis Kept : gaps_in marks span = Some kept.

Lemma kept_real g : In g kept -> is_group (free g) = true /\ (is_open P g = true -> has_gap (marks ++ unmarked H) (gap_size P g)).
Proof.
  unfold gaps_in in Kept. cbv zeta in Kept. set (k := fold_left _ _ _) in Kept. clearbody k. destruct (_ && _) eqn:E in Kept; [injection Kept as -> | easy].
  apply andb_true_iff in E as [E _]. rewrite all_is, forallb_forall in E. intros R%E. unfold is_real in R. rewrite !andb_true_iff, all_is, forallb_forall, any_is in R.
  destruct R as [[Gr Out] (? & ([m l] & <- & I)%in_map_iff & [M%Z.eqb_eq [z [Z N%negb_true_iff]%andb_true_iff]%any_vecs]%andb_true_iff)%existsb_exists].
  split; [easy|]. unfold is_open. rewrite forallb_forall. intros Open. cbn [fst snd] in *. rewrite Span in Z.
  destruct (sums_as_gap (free g) H Gr (halved g) (opp2 z)) as (l' & I' & R).
  - rewrite group_even; [easy | apply generated_group].
  - intros u U. split; [now apply negb_true_iff, Out | now apply Z.leb_le, Open].
  - exists (l ++ l'). split; [apply chosen_app; eexists m, _, l, l'; do 2 (split; [eassumption|]); split; [unfold gap_size, outside, P; rewrite M; ring | easy]|].
    apply not_true_iff_false. intros (y & Y & (d & D & G)%R)%reaches_app. apply not_true_iff_false in N as []. apply widened_spec. exists d. split; [easy|].
    apply sum_set_spec. exists (opp2 (y +: opp2 z +: d)). rewrite group_even, stored_is by easy. split; [easy | at_vec Y].
Qed.

Lemma some_candidate n : has_gap (marks ++ unmarked H) n -> In None (concat (candidates marks span)) \/ exists g,
  In (Some g) (concat (candidates marks span)) /\ is_group (free g) = true /\ gap_size P g <= n /\ (forall u, In u (halved g) -> free g u = false) /\
  forall set, (forall z, set (opp2 z) = set z) -> count set (halved g) <= count set P.
Proof.
  intros (? & (m & ? & l & l' & I & (F & T & Pinned & shift & -> & Unsigned & Shift & Sums & R)%(gap_as_sums H Planar) & -> & ->)%chosen_app & Empty). fold P in Shift, Sums.
  destruct (generated_group P) as (GrP & InP & _), (generated_group F) as (GrF & InF & _).
  assert (Counts : forall set, (forall z, set (opp2 z) = set z) -> count set P = count set F + count set T + count set Pinned)
    by (intros set E; apply Sums; intros; now rewrite E).
  assert (InSpan : forall u, In u F \/ In u T -> span u = true).
  { intros u U. rewrite Span. destruct (generated P u) eqn:N; [easy|]. specialize (Counts (outside (generated P))). unfold outside in Counts.
    lapply Counts; [|intros; now rewrite group_even]. unfold count at 1. rewrite sum_zero by now intros ? ->%InP.
    pose proof (count_nonneg (fun h => negb (generated P h))) as Nn. pose proof (Nn F). pose proof (Nn T). pose proof (Nn Pinned).
    destruct U as [U | U]; apply (fun U => proj2 (count_positive (fun h => negb (generated P h)) _) (ex_intro _ u (conj U (f_equal negb N)))) in U; lia. }
  set (M := fun z => stored (fun z => reaches l (opp2 z)) z && span z). set (Y := widened_by (sum_set M (generated F)) T).
  assert (YSpec : forall z, Y z = true <-> exists d f, part_sum T d /\ generated F f = true /\ M (z -: d -: f) = true).
  { intros. unfold Y. rewrite widened_spec. setoid_rewrite sum_set_spec. split; [intros (d & ? & f & ? & ?) | intros (d & f & ? & ? & ?)]; eauto. }
  clearbody Y. assert (Missing : Y (opp2 shift) = false).
  { apply not_true_iff_false. intros (d & f & D & G & [X _]%andb_true_iff)%YSpec. rewrite stored_is in X. apply not_true_iff_false in Empty as [].
    apply reaches_app. eexists. split; [|apply (R f d G D)]. at_vec X. }
  destruct (groups_listed (fun h => span h && keeps Y h)) as (G & Listed & GSpec).
  { apply group_spec in GrP as [? Add]. apply group_spec. setoid_rewrite andb_true_iff. setoid_rewrite keeps_spec. setoid_rewrite Span. split.
    - split; [easy | intros z Z; at_vec Z].
    - intros g h [? A] [? B]. split; [auto | intros z Z%A%B; at_vec Z]. }
  pose proof (listed_group G Listed) as Gr. assert (GIs : forall h, G h = true <-> span h = true /\ forall z, Y z = true -> Y (z +: h) = true)
    by (intros; now rewrite GSpec, andb_true_iff, keeps_spec). clear GSpec.
  assert (Free : forall f, generated F f = true -> G f = true).
  { apply generated_group; [easy|]. intros u U. apply GIs. split; [auto|]. intros z (d & f & ? & A & X)%YSpec. apply YSpec. exists d, (f +: u).
    repeat split; [easy | apply group_spec; auto | at_vec X]. }
  set (T' := filter (outside G) T). set (X := sum_set M G). set (others := filter (fun u => span u && negb (G u)) unsigned_vecs).
  assert (Split : Permutation T (T' ++ filter G T)).
  { unfold T', outside. clear. induction T as [|u T IH]; [easy|]. cbn [filter]. destruct (G u); cbn [negb app]; [rewrite <- Permutation_middle|]; now constructor. }
  assert (Ok : forall S S', Permutation T' (S ++ S') -> is_promising span others (widened_by X (S ++ [])) = true).
  { intros S S' Perm. rewrite app_nil_r. rewrite Perm, <- app_assoc in Split.
    assert (Parts : forall z, Y z = true <-> exists e, part_sum (S' ++ filter G T) e /\ widened_by X S (z -: e) = true).
    { intros z. setoid_rewrite widened_spec. unfold X. setoid_rewrite sum_set_spec. split.
      - intros (? & f & (d & e & ? & ? & ->)%(part_sum_permuted _ _ Split)%part_sum_app & ?%Free & K)%YSpec. exists e. split; [easy|]. exists d. split; [easy|]. exists f. split; [easy | at_vec K].
      - intros (e & ? & d & ? & g & [_ Keep]%GIs & K). replace z with (z -: g +: g) by ring. apply Keep, YSpec. exists (d +: e), O2.
        repeat split; [apply (part_sum_permuted _ _ (Permutation_sym Split)), part_sum_app; eauto | now apply group_spec | at_vec K]. }
    apply andb_true_iff. split.
    - apply any_vecs. exists (opp2 shift). rewrite Span, group_even, Shift by easy. apply negb_true_iff, not_true_iff_false. intros K.
      apply not_true_iff_false in Missing as []. apply Parts. exists O2. split; [apply part_sum_zero | at_vec K].
    - rewrite negb_true_iff, <- not_true_iff_false, any_is. intros (u & [_ [U N%negb_true_iff]%andb_true_iff]%filter_In & Keep)%existsb_exists.
      rewrite keeps_spec in Keep. apply not_true_iff_false in N as []. apply GIs. split; [easy|]. intros z (e & ? & K%Keep)%Parts. apply Parts. exists e. split; [easy | at_vec K]. }
  assert (Found : forall o, In o (grown (is_promising span others) 40 others X []) -> In (option_map (Gap m G) o) (concat (candidates marks span))).
  { intros o O. unfold candidates. cbv zeta. rewrite <- flat_map_concat_map. apply in_flat_map. exists G. split; [easy|].
    rewrite (proj2 (within_spec G span)) by now intros z ?%GIs. apply in_flat_map. eexists.
    split; [apply (in_map (fun p => (fst p, stored (fun z => reaches (snd p) (opp2 z))))), I|]. unfold gaps_with. cbn [fst snd]. fold M X others.
    rewrite (Ok [] T' (Permutation_refl _) : is_promising span others X = true). now apply in_map. }
  destruct (grown_complete (is_promising span others) X 40 others [] T') as [N%Found | (S & Perm & N%Found)]; [| easy | now left |].
  { intros u [U O]%filter_In. apply filter_In. split; [auto|]. rewrite InSpan; auto. }
  right. rewrite app_nil_r in N. exists (Gap m G S). cbn [free halved]. do 2 (split; [easy|]).
  assert (OnS : forall set, count set S = count (fun u => outside G u && set u) T).
  { intros. unfold count, T' in *. rewrite <- (sum_permuted _ _ _ Perm), sum_filter. under_sum. now destruct outside. }
  split; [|split].
  - unfold gap_size. cbn [at_marks free halved]. rewrite Counts by (intros; unfold outside; now rewrite group_even).
    replace (count (outside G) F) with 0 by (symmetry; apply sum_zero; intros u ?%InF%Free; unfold outside; now destruct (G u)).
    assert (Len : forall set (l : list vec), count set l <= len l) by (intros set u; rewrite <- (Z.mul_1_l (len u)), <- sum_const; apply sum_le; intros; lia).
    replace (len S) with (count (outside G) T); [pose proof (Len (outside G) T); pose proof (Len (outside G) Pinned); lia|].
    rewrite <- (Z.mul_1_l (len S)), <- sum_const. etransitivity; [|symmetry; apply (OnS (fun _ => true))]. unfold count. under_sum. now rewrite andb_true_r.
  - intros u U. rewrite <- Perm in U. now apply filter_In, proj2, negb_true_iff in U.
  - intros set E. rewrite OnS, (Counts set E). pose proof (count_nonneg set F). pose proof (count_nonneg set Pinned).
    enough (count (fun u => outside G u && set u) T <= count set T) by lia. apply sum_le. intros. lia.
Qed.

Theorem projectivity_of_gaps D q : described 2 marks H D -> is_least (gap_size P) (fun g => is_open P g = true) kept q -> projectivity D = q - 1.
Proof.
  intros Des [(g & I & Open & <-) Least]. apply (least_gap _ _ _ _ Des); [now apply kept_real|]. clear I Open. intros n Empty.
  pose proof kept_real as Real. pose proof (some_candidate n Empty) as Some. unfold gaps_in in Kept. cbv zeta in Kept. set (k := fold_left _ _ _) in Kept. clearbody k.
  destruct (_ && _) eqn:E in Kept; [injection Kept as -> | easy]. apply andb_true_iff in E as [_ E]. rewrite all_is, forallb_forall in E.
  destruct Some as [N%E | (c & C%E & Gr & Size & Out & Few)]; [easy|]. rewrite any_is in C. apply existsb_exists in C as (o & O & Better).
  unfold is_no_worse in Better. rewrite <- !andb_lazy_alt, !andb_true_iff, within_spec in Better. destruct Better as (Small & Open & Within), (Real o O) as [Gr' _].
  etransitivity; [apply (Least o O)|].
  - unfold is_open in *. rewrite forallb_forall in *. intros u U%Open. specialize (Few (near (free o) u)). lapply Few; [lia|].
    intros z. now apply near_even.
  - specialize (Few (fun h => free o h && outside (free c) h)). lapply Few; [|intros; unfold outside; now rewrite !group_even].
    assert (Parts : forall l, count (outside (free c)) l = count (outside (free o)) l + count (fun h => free o h && outside (free c) h) l).
    { intros. unfold count. rewrite <- sum_add. apply sum_ext. intros h _. specialize (Within h). unfold outside. lia. }
    assert (All : count (outside (free c)) (halved c) = len (halved c)).
    { rewrite <- (Z.mul_1_l (len _)), <- sum_const. apply sum_ext. intros u U%Out. unfold outside. now rewrite U. }
    unfold gap_size in *. rewrite Parts in *. lia.
Qed.
End Span.
