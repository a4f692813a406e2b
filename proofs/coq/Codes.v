(* The design of any Z4 code, as a sum over the solutions x of the equation x1 h1 + x2 h2 + ... = 0. *)
From QF Require Export Sums.
From Coq Require Export Permutation.
Open Scope Z_scope.

(** * Z4 by tables, which are quick to compute with *)

Definition succ4 x := match x with z0 => z1 | z1 => z2 | z2 => z3 | z3 => z0 end.
Definition neg4 x := match x with z1 => z3 | z3 => z1 | _ => x end.
Definition odd4 x := match x with z1 | z3 => true | _ => false end.
Definition zero4 x := match x with z0 => true | _ => false end.
Definition add4 x y := match x with z0 => y | z1 => succ4 y | z2 => succ4 (succ4 y) | z3 => succ4 (succ4 (succ4 y)) end.
Definition mul4 x y := match x with z0 => z0 | z1 => y | z2 => if odd4 y then z2 else z0 | z3 => neg4 y end.
Fixpoint dot4 (a h : point) := match a, h with x :: a, y :: h => add4 (mul4 x y) (dot4 a h) | _, _ => z0 end.
Fixpoint vadd (g h : point) : point :=
  match g, h with x :: g, y :: h => add4 x y :: vadd g h | [], _ => h | _, [] => g end.
Definition scale x (h : point) := map (mul4 x) h.
Definition all4 := [z0; z1; z2; z3].
Fixpoint vanishes (c : nat) (y : point) :=
  match c, y with S c, x :: y => zero4 x && vanishes c y | _, _ => true end.

Ltac all_values := repeat match goal with x : Z4 |- _ => destruct x end; try reflexivity.
Lemma in_all4 x : In x all4.
Proof. destruct x; simpl; auto. Qed.
Lemma dot_is a : forall h, dot a h = dot4 a h.
Proof. induction a; intros [|y h]; try easy. cbn [dot dot4]. rewrite IHa. destruct (dot4 a0 h); all_values. Qed.
Lemma opposite_is h : opposite h = scale z3 h.
Proof. apply map_ext. now intros []. Qed.
Lemma dot4_nil a : dot4 a [] = z0.
Proof. now destruct a. Qed.
Lemma dot4_comm a : forall h, dot4 a h = dot4 h a.
Proof. induction a; intros [|y h]; try easy. cbn [dot4]. rewrite IHa. f_equal. all_values. Qed.
Lemma dot4_add a : forall g h, dot4 a (vadd g h) = add4 (dot4 a g) (dot4 a h).
Proof.
  induction a as [|z a IH]; intros [|x g] [|y h]; try easy; cbn [dot4 vadd]; [now destruct (add4 (mul4 _ _) _)|].
  rewrite IH. destruct (dot4 a g), (dot4 a h); all_values.
Qed.
Lemma dot4_scale a x : forall h, dot4 a (scale x h) = mul4 x (dot4 a h).
Proof.
  induction a as [|z a IH]; intros [|y h]; try now destruct x.
  cbn [dot4 scale map]. fold (scale x h). rewrite IH. destruct (dot4 a h); all_values.
Qed.
Lemma vadd_nil g : vadd g [] = g.
Proof. now destruct g. Qed.
Lemma vadd_comm g : forall h, vadd g h = vadd h g.
Proof. induction g; intros [|y h]; try easy. cbn [vadd]. rewrite IHg. f_equal. all_values. Qed.
Lemma vadd_assoc f : forall g h, vadd (vadd f g) h = vadd f (vadd g h).
Proof. induction f; intros [|x g] [|y h]; try easy. cbn [vadd]. rewrite IHf. f_equal. all_values. Qed.
Lemma vadd_swap f g h : vadd (vadd f g) h = vadd (vadd f h) g.
Proof. now rewrite !vadd_assoc, (vadd_comm g). Qed.
Lemma vadd_length g : forall h, length (vadd g h) = Nat.max (length g) (length h).
Proof. induction g; intros [|y h]; simpl; now rewrite ?IHg. Qed.
Lemma scale_add x y h : scale (add4 x y) h = vadd (scale x h) (scale y h).
Proof. induction h; [easy|]. cbn [scale map vadd]. f_equal; [all_values | easy]. Qed.
Lemma scale_scale x y h : scale x (scale y h) = scale (mul4 x y) h.
Proof. unfold scale. rewrite map_map. apply map_ext. intros. all_values. Qed.
Lemma scale_one h : scale z1 h = h.
Proof. apply map_id. Qed.
Lemma vanishes_nil c : vanishes c [] = true.
Proof. now destruct c. Qed.
Lemma vanishes_zero c : forall h, vanishes c (scale z0 h) = true.
Proof. induction c; intros []; try easy. apply IHc. Qed.
Lemma vanishes_add c : forall y z, vanishes c y = true -> vanishes c (vadd y z) = vanishes c z.
Proof.
  induction c; intros [|x y] [|w z]; try easy. cbn [vanishes vadd]. destruct x; try easy. intros. now rewrite IHc.
Qed.
Lemma vanishes_dot c : forall a y, length a = c -> vanishes c y = true -> dot4 a y = z0.
Proof.
  induction c; intros [|z a] [|[] y] [=]; try easy. cbn [dot4]. intros. rewrite IHc by easy. now destruct z.
Qed.
Lemma same_point_spec g : forall h, same_point g h = true <-> g = h.
Proof.
  induction g as [|x g IH]; intros [|y h]; try easy. cbn [same_point]. rewrite andb_true_iff, IH.
  split; [intros [? ->]; now destruct x, y | intros [= -> ->]; now destruct y].
Qed.

Lemma sum_flat_map {X Y} f (g : X -> list Y) l : sum f (flat_map g l) = sum (fun x => sum f (g x)) l.
Proof. induction l; simpl; rewrite ?sum_app; lia. Qed.
Lemma sum_permuted {X} (f : X -> Z) l l' : Permutation l l' -> sum f l = sum f l'.
Proof. induction 1; simpl; lia. Qed.
Lemma sum_nonzero {X} (f : X -> Z) l : sum f l <> 0 -> exists x, In x l /\ f x <> 0.
Proof.
  induction l as [|x l IH]; [easy|]. rewrite sum_cons. destruct (Z.eq_dec (f x) 0); [|now exists x; simpl; auto].
  intros. destruct IH as (y & ? & ?); [lia|]. exists y. simpl. auto.
Qed.
Lemma sum_vectors f n : sum f (vectors (S n)) = sum (fun x => sum (fun t => f (x :: t)) (vectors n)) all4.
Proof. unfold vectors. rewrite sum_tuples. apply sum_swap. Qed.
Lemma sum_tuples_app {X} (a : list X) n m : forall f,
  sum f (tuples a (n + m)) = sum (fun s => sum (fun t => f (s ++ t)) (tuples a m)) (tuples a n).
Proof.
  induction n; intros; [symmetry; apply Z.add_0_r|]. cbn [Nat.add]. rewrite !sum_tuples, IHn.
  apply sum_ext. intros. apply sum_swap.
Qed.
Ltac under_sum := apply sum_ext; intros.
Ltac four_terms := cbn [sum fold_right all4].

(** * Coordinates *)

(* What becomes of the two columns of a coordinate. A marked column is the first of its pair; with
   Twins, the design branches on the first and drops the second. *)
Inductive role := Plain | Dropped | Pinned | Twins.
Notation coordinate := (point * role)%type.
Definition kept r := match r with Plain => 2 | Twins => 0 | _ => 1 end%nat.
Definition pins r := match r with Pinned | Twins => true | _ => false end.
Definition allowed r x := negb (pins r) || hd true (gray x).
Definition shown r x := match r with Plain => gray x | Twins => [] | _ => tl (gray x) end.
Fixpoint breadth (L : list coordinate) := match L with [] => O | (_, r) :: L => (kept r + breadth L)%nat end.
Definition unmarked := map (fun h : point => (h, Plain)).

(* The sum of f over the runs, if the equation has y added to it. *)
Fixpoint over_runs c (L : list coordinate) (y : point) (f : list bool -> Z) : Z :=
  match L with
  | [] => Z.b2z (vanishes c y) * f []
  | (h, r) :: L => sum (fun x => Z.b2z (allowed r x) *
                     over_runs c L (vadd y (scale x h)) (fun run => f (shown r x ++ run))) all4
  end.
Definition presents c L (D : matrix) := forall f, sum f D = over_runs c L [] f.

Lemma shown_length r x : length (shown r x) = kept r.
Proof. now destruct r, x. Qed.
Lemma over_runs_ext c L : forall y f g, (forall run, length run = breadth L -> f run = g run) ->
  over_runs c L y f = over_runs c L y g.
Proof.
  induction L as [|[h r] L IH]; intros y f g E; cbn [over_runs]; [now rewrite E|].
  under_sum. f_equal. apply IH. intros. apply E. rewrite app_length, shown_length. simpl. lia.
Qed.
Lemma over_runs_scale c L k : forall y f, over_runs c L y (fun run => k * f run) = k * over_runs c L y f.
Proof. induction L as [|[h r] L IH]; intros; cbn [over_runs]; four_terms; rewrite ?IH; ring. Qed.
Lemma presented_length c L D run : presents c L D -> In run D -> length run = breadth L.
Proof.
  intros P I. pose (f (r : list bool) := Z.b2z (negb (length r =? breadth L)%nat)).
  pose proof (sum_member f D run) as M. rewrite P, (over_runs_ext _ _ _ _ (fun r => 0 * f r)), over_runs_scale in M.
  - unfold f in M. destruct (Nat.eqb_spec (length run) (breadth L)); [easy|].
    apply M in I; [easy | intros r _; now destruct (length r =? _)%nat].
  - intros r R. unfold f. now rewrite R, Nat.eqb_refl.
Qed.

(** * The whole design of (v1, ..., vc, I) *)

Fixpoint syndrome (H : list point) (x : list Z4) : point :=
  match H, x with h :: H, z :: x => vadd (scale z h) (syndrome H x) | _, _ => [] end.
Lemma over_solutions c H : forall y f, over_runs c (unmarked H) y f =
  sum (fun x => Z.b2z (vanishes c (vadd y (syndrome H x))) * f (flat_map gray x)) (vectors (length H)).
Proof.
  induction H as [|h H IH]; intros; [cbn; rewrite vadd_nil; ring|].
  cbn [unmarked map over_runs length]. rewrite sum_vectors. under_sum. fold (unmarked H).
  rewrite IH, Z.mul_1_l. under_sum. cbn [syndrome]. now rewrite vadd_assoc.
Qed.
Lemma nth_syndrome i H : forall x, nth i (syndrome H x) z0 = dot4 (column i H) x.
Proof.
  assert (A : forall g z h, nth i (vadd (scale z g) h) z0 = add4 (mul4 (nth i g z0) z) (nth i h z0)).
  { induction i; intros [|x g] z [|y h]; cbn [scale map vadd nth]; try apply IHi; try solve [all_values].
    rewrite <- (vadd_nil (map _ g)). fold (scale z g). rewrite IHi. now destruct i. }
  induction H; intros [|z x]; cbn [syndrome column map dot4]; try now destruct i. now rewrite A, IHlist.
Qed.
Lemma vanishes_spec c : forall y, vanishes c y = true <-> forall i, (i < c)%nat -> nth i y z0 = z0.
Proof.
  induction c; intros [|x y]; try (split; [intros _ []|]; easy). cbn [vanishes]. rewrite andb_true_iff, IHc. split.
  - intros [X Y] [|i] ?; [now destruct x | apply Y; lia].
  - intros N. split; [specialize (N O ltac:(lia)); now destruct x | intros i ?; apply (N (S i)); lia].
Qed.
Lemma dot4_app a : forall x b u, length x = length a -> dot4 (a ++ b) (x ++ u) = add4 (dot4 a x) (dot4 b u).
Proof.
  induction a as [|z a IH]; intros [|y x] b u [=]; [easy|]. cbn [app dot4]. rewrite IH by easy.
  now destruct (mul4 z y), (dot4 a x), (dot4 b u).
Qed.
Lemma nth_listed {X} (f : nat -> X) c i d : (i < c)%nat -> nth i (map f (seq 0 c)) d = f i.
Proof. intros. rewrite (nth_indep _ _ (f O)), map_nth, seq_nth; now rewrite ?map_length, ?seq_length. Qed.
Lemma dot4_unit i w : forall k, dot4 (map (fun j => if (j =? i)%nat then z3 else z0) (seq k (length w))) w
  = if (k <=? i)%nat then neg4 (nth (i - k) w z0) else z0.
Proof.
  induction w as [|x w IH]; intros k; [now destruct (_ <=? _)%nat, (i - k)%nat|]. cbn [length seq map dot4]. rewrite IH.
  destruct (Nat.eqb_spec k i), (Nat.leb_spec k i), (Nat.leb_spec (S k) i); try lia; try easy.
  - subst. rewrite Nat.sub_diag. now destruct x.
  - now replace (i - k)%nat with (S (i - S k)) by lia.
Qed.
Lemma sum_one_vector n : forall w f, length w = n -> sum (fun x => Z.b2z (same_point x w) * f x) (vectors n) = f w.
Proof.
  induction n as [|n IH]; intros [|z w] f [=]; [cbn -[Z.mul]; ring|].
  rewrite sum_vectors, sum_swap, <- (IH w (fun x => f (z :: x))) by easy. subst. under_sum.
  destruct z; cbn -[Z.mul]; ring.
Qed.
Lemma points_length c V : length (points_of c V) = (c + length V)%nat.
Proof. unfold points_of. now rewrite app_length, map_length, seq_length. Qed.

Theorem whole_presented c V : presents c (unmarked (points_of c V)) (whole_of c V).
Proof.
  intros f. rewrite over_solutions, points_length. unfold whole_of, vectors. rewrite sum_map, sum_tuples_app, sum_swap.
  apply sum_ext. intros u _. set (added := map _ (seq 0 c)).
  assert (A : length added = c) by (unfold added; now rewrite map_length, seq_length).
  rewrite <- (sum_one_vector c added (fun w => f (flat_map gray (w ++ u))) A).
  apply sum_ext. intros w W%in_vectors. do 2 f_equal. apply eq_true_iff_eq. cbn [vadd].
  assert (E : forall i, (i < c)%nat ->
    nth i (syndrome (points_of c V) (w ++ u)) z0 = z0 <-> nth i w z0 = nth i added z0).
  { intros i I. unfold added, points_of, column at 1. rewrite nth_syndrome, nth_listed, dot_is by easy. unfold column.
    rewrite map_app, dot4_app, map_map by now rewrite !map_length, seq_length.
    rewrite (map_ext _ (fun j => if (j =? i)%nat then z3 else z0)) by (intros; now rewrite nth_listed).
    rewrite <- W, dot4_unit, Nat.sub_0_r.
    now destruct (nth i w z0), (dot4 _ u). }
  rewrite same_point_spec, vanishes_spec. split.
  - intros S i I. apply E; congruence.
  - intros S. apply (nth_ext _ _ z0 z0); [congruence|]. rewrite W. intros. apply E; auto.
Qed.

(** * Branching and dropping *)

Definition marked (h : point) (b d : nat) : coordinate :=
  match b, d with
  | 1, 2 => (h, Twins) | 2, 1 => (scale z3 h, Twins)
  | 1, _ => (h, Pinned) | 2, _ => (scale z3 h, Pinned)
  | _, 1 => (h, Dropped) | _, 2 => (scale z3 h, Dropped)
  | _, _ => (h, Plain)
  end%nat.
Fixpoint coordinates (H : list point) (b d : nat) : list coordinate :=
  match H with [] => [] | h :: H => marked h b d :: coordinates H (pred (pred b)) (pred (pred d)) end.
Definition passes b run := (b =? 0)%nat || level b run.

Lemma passes_pair b x y run :
  passes b (x :: y :: run) = match b with 1 => x | 2 => y | _ => true end%nat && passes (pred (pred b)) run.
Proof.
  destruct b as [|[|[|b]]]; try now destruct x, y. unfold passes, level. cbn. now rewrite Nat.sub_0_r.
Qed.
Lemma over_marked c H : forall b d y f, (b = d -> d = O) ->
  over_runs c (unmarked H) y (fun run => Z.b2z (passes b run) * f (without b d run))
  = over_runs c (coordinates H b d) y f.
Proof.
  induction H as [|h H IH]; intros b d y f N.
  - destruct b as [|[|[]]]; cbn -[Z.mul]; ring.
  - cbn [unmarked map coordinates]. fold (unmarked H). set (L := coordinates _ _ _).
    assert (E : forall u w z, over_runs c (unmarked H) z (fun run =>
        Z.b2z (passes b (u :: w :: run)) * f (without b d (u :: w :: run)))
      = Z.b2z (match b with 1 => u | 2 => w | _ => true end%nat) * over_runs c L z (fun run => f (without b d [u; w] ++ run))).
    { intros. unfold L. rewrite <- IH, <- over_runs_scale by lia. apply over_runs_ext. intros.
      rewrite passes_pair. cbn [without]. rewrite <- !app_assoc. cbn [app].
      destruct (passes _ run), (match b with 1 => u | 2 => w | _ => true end%nat); cbn [andb Z.b2z]; ring. }
    cbn [over_runs all4 sum fold_right shown gray app]. rewrite !E. clear E IH. clearbody L.
    destruct b as [|[|[|b]]], d as [|[|[|d]]]; try lia; cbn [marked over_runs all4 sum fold_right]; rewrite ?scale_scale;
      cbn -[Z.mul Z.add scale vadd]; ring.
Qed.
Theorem design_presented c V b d : (b = d -> d = O) ->
  presents c (coordinates (points_of c V) b d) (design_of c V b d).
Proof.
  intros N f. rewrite <- over_marked, <- (whole_presented c V) by easy. unfold design_of.
  rewrite sum_map, sum_filter. under_sum. unfold passes. destruct (_ || _); cbn [Z.b2z]; ring.
Qed.

(* The marked coordinates, with the branching one first. *)
Definition marks_of (branch dropped : option point) (are_twins : bool) : list coordinate :=
  match branch, dropped with
  | Some h, Some g => if are_twins then [(h, Twins)] else [(h, Pinned); (g, Dropped)]
  | Some h, None => [(h, Pinned)]
  | None, Some g => [(g, Dropped)]
  | None, None => []
  end.
Definition marks_at H b d := marks_of (point_at H b) (point_at H d) (twins b d).
Definition symmetric (f : point -> Z) := forall h, f (scale z3 h) = f h.
(* D is the design of these marks and unmarked points, in some order. *)
Definition described c (marks : list coordinate) (H : list point) (D : matrix) :=
  exists L, presents c L D /\ Permutation L (marks ++ unmarked H).

Lemma point_at_cons h H b : point_at (h :: H) b =
  match b with 1 => Some h | 2 => Some (scale z3 h) | _ => point_at H (pred (pred b)) end%nat.
Proof. rewrite <- opposite_is. now destruct b as [|[|[|b]]]. Qed.
Lemma twins_later b d : twins (S (S (S b))) (S (S d)) = twins (S b) d.
Proof.
  unfold twins. replace (S (S (S b)) + 1)%nat with (1 * 2 + (S b + 1))%nat by lia.
  replace (S (S d) + 1)%nat with (1 * 2 + (d + 1))%nat by lia. now rewrite !Nat.div_add_l.
Qed.
Lemma twins_apart b : twins 1 (S (S (S b))) = false /\ twins 2 (S (S (S b))) = false /\
  twins (S (S (S b))) 1 = false /\ twins (S (S (S b))) 2 = false.
Proof. unfold twins. replace (S (S (S b)) + 1)%nat with (2 * 2 + b)%nat by lia. now rewrite !Nat.div_add_l. Qed.
Lemma marks_first H : forall b d, (b = d -> d = O) -> exists rest,
  Permutation (coordinates H b d) (marks_at H b d ++ unmarked rest) /\ incl rest H /\
  forall f, symmetric f -> sum f H = sum f (map fst (marks_at H b d)) + sum f rest.
Proof.
  induction H as [|h H IH]; intros b d N.
  - exists []. now destruct b as [|[]], d as [|[]].
  - destruct (IH (pred (pred b)) (pred (pred d))) as (rest & P & I & S); [lia|]. clear IH.
    exists (match snd (marked h b d) with Plain => h :: rest | _ => rest end). unfold marks_at in *. rewrite !point_at_cons.
    cbn [coordinates]. rewrite P. clear P. setoid_rewrite sum_cons. change (point_at H 0) with (@None point) in *.
    destruct b as [|[|[|b]]], d as [|[|[|d]]]; try lia; cbn [pred marked snd] in *;
      change (point_at H 0) with (@None point) in *;
      try destruct (twins_apart b) as (_ & _ & A & B); try destruct (twins_apart d) as (A' & B' & _);
      rewrite ?A, ?B, ?A', ?B', ?twins_later; change (twins 1 2) with true; change (twins 2 1) with true;
      repeat destruct (point_at H _); try destruct (twins _ _) in S |- *;
      (split; [|split; [auto with datatypes | intros f F; rewrite (S f F); cbn [marks_of map fst]; rewrite ?sum_cons, ?F; change (sum f []) with 0; ring]]);
      try apply Permutation_middle; try reflexivity; apply perm_swap.
Qed.
