(* The words of any Z4 code, from its dual code.

   Each a in Z4^c gives the dual codeword (a.h). A J-characteristic is a sum over those codewords.
   Two facts follow, and together they count the words: `amplitude` gives the size of each J that is
   not 0, and `squares_by_codeword` the sum of the squares that belongs to each a. *)
From QF Require Export Codes.
Open Scope Z_scope.

(** * A set of columns is a function of each coordinate *)

Notation locals := (list (point * (Z4 -> Z))).
Fixpoint convolved (l : locals) (k : point -> Z) (y : point) : Z :=
  match l with
  | [] => k y
  | (h, f) :: l => sum (fun x => match f x with 0 => 0 | w => w * convolved l k (vadd y (scale x h)) end) all4
  end.
Definition gauss c l := convolved l (fun y => Z.b2z (vanishes c y)).
Definition local r s x := Z.b2z (allowed r x) * chi s (shown r x).

Lemma convolved_cons h f l k y : convolved ((h, f) :: l) k y = sum (fun x => f x * convolved l k (vadd y (scale x h))) all4.
Proof. apply sum_ext. intros. now destruct (f x). Qed.
Lemma gauss_cons c h f l y : gauss c ((h, f) :: l) y = sum (fun x => f x * gauss c l (vadd y (scale x h))) all4.
Proof. apply convolved_cons. Qed.
Lemma gauss_permuted c l l' : Permutation l l' -> forall y, gauss c l y = gauss c l' y.
Proof.
  induction 1 as [|[h f]|[h f] [g e]|]; intros; [easy | | | congruence]; rewrite !gauss_cons.
  - under_sum. now f_equal.
  - four_terms. rewrite !gauss_cons. four_terms. rewrite !(vadd_swap y (scale _ h)). ring.
Qed.

(* All the ways to choose, for each coordinate, a number of columns and a function. *)
Section Choices.
Variable choices : role -> list (Z * (Z4 -> Z)).
Fixpoint chosen (L : list coordinate) : list (Z * locals) :=
  match L with
  | [] => [(0, [])]
  | (h, r) :: L => flat_map (fun s => map (fun p => (fst s + fst p, (h, snd s) :: snd p)) (chosen L)) (choices r)
  end.
Definition over_choices L (k : Z -> locals -> Z) := sum (fun p => k (fst p) (snd p)) (chosen L).
Lemma over_choices_cons h r L k : over_choices ((h, r) :: L) k =
  sum (fun s => over_choices L (fun n l => k (fst s + n) ((h, snd s) :: l))) (choices r).
Proof. unfold over_choices. cbn [chosen]. rewrite sum_flat_map. under_sum. now rewrite sum_map. Qed.
Lemma over_choices_ext L k k' : (forall n l, In (n, l) (chosen L) -> k n l = k' n l) ->
  over_choices L k = over_choices L k'.
Proof. intros E. apply sum_ext. intros [n l]. apply E. Qed.
Lemma in_chosen h r L n l : In (n, l) (chosen ((h, r) :: L)) <->
  exists m f n' l', In (m, f) (choices r) /\ In (n', l') (chosen L) /\ n = m + n' /\ l = (h, f) :: l'.
Proof.
  cbn [chosen]. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
  - intros ([m f] & ? & [n' l'] & [= <- <-] & ?). now exists m, f, n', l'.
  - intros (m & f & n' & l' & ? & ? & -> & ->). exists (m, f). split; [easy|]. now exists (n', l').
Qed.
Lemma over_choices_permuted L L' : Permutation L L' -> forall k,
  (forall n l l', Permutation l l' -> k n l = k n l') -> over_choices L k = over_choices L' k.
Proof.
  induction 1 as [|[h r]|[h r] [g q]|]; intros k K; [easy | | | now rewrite IHPermutation1, IHPermutation2].
  - rewrite !over_choices_cons. under_sum. apply IHPermutation. auto.
  - rewrite !over_choices_cons. erewrite sum_ext by (intros; apply over_choices_cons). rewrite sum_swap.
    under_sum. rewrite over_choices_cons. under_sum. apply over_choices_ext. intros.
    rewrite Z.add_shuffle3. apply K, perm_swap.
Qed.
Lemma over_choices_app L L' : forall k, over_choices (L ++ L') k =
  over_choices L (fun n l => over_choices L' (fun n' l' => k (n + n') (l ++ l'))).
Proof.
  induction L as [|[h r] L IH]; intros; [symmetry; apply Z.add_0_r|]. cbn [app]. rewrite !over_choices_cons.
  under_sum. rewrite IH. do 2 (apply over_choices_ext; intros). now rewrite Z.add_assoc.
Qed.
Lemma over_choices_scale L x k : over_choices L (fun n l => x * k n l) = x * over_choices L k.
Proof. apply sum_scale. Qed.
Lemma over_choices_sum {X} L (k : X -> Z -> locals -> Z) xs :
  over_choices L (fun n l => sum (fun x => k x n l) xs) = sum (fun x => over_choices L (k x)) xs.
Proof. apply sum_swap. Qed.
Lemma chosen_points L : forall n l, In (n, l) (chosen L) -> map fst l = map fst L.
Proof.
  induction L as [|[h r] L IH]; intros n l; [now intros [[= <- <-]|]|].
  intros (? & ? & ? & ? & _ & ?%IH & _ & ->)%in_chosen. simpl. congruence.
Qed.
End Choices.

Definition sides r := map (fun s => (size s, local r s)) (subsets (kept r)).
Notation sets := (chosen sides).
Notation over_sets := (over_choices sides).
Fixpoint locals_of (L : list coordinate) (s : list bool) : locals :=
  match L with [] => [] | (h, r) :: L => (h, local r (firstn (kept r) s)) :: locals_of L (skipn (kept r) s) end.

Lemma chi_split a : forall s b, chi s (a ++ b) = chi (firstn (length a) s) a * chi (skipn (length a) s) b.
Proof.
  induction a; intros s b; [symmetry; apply Z.mul_1_l|]. destruct s; [easy|].
  cbn [app length firstn skipn]. rewrite !chi_cons, IHa. ring.
Qed.
Lemma runs_as_gauss c L : forall s y, over_runs c L y (chi s) = gauss c (locals_of L s) y.
Proof.
  induction L as [|[h r] L IH]; intros; cbn [over_runs locals_of]; [destruct s; apply Z.mul_1_r|].
  rewrite gauss_cons. under_sum. unfold local. rewrite <- IH, <- Z.mul_assoc. f_equal. rewrite <- over_runs_scale.
  apply over_runs_ext. intros. now rewrite chi_split, shown_length.
Qed.
Lemma split_at {X} (s t : list X) : firstn (length s) (s ++ t) = s /\ skipn (length s) (s ++ t) = t.
Proof. induction s as [|x s [F S]]; simpl; now rewrite ?F. Qed.
Lemma subsets_as_sets L : forall k, sum (fun s => k (size s) (locals_of L s)) (subsets (breadth L)) = over_sets L k.
Proof.
  induction L as [|[h r] L IH]; intros; [easy|]. rewrite over_choices_cons. unfold sides at 2. rewrite sum_map.
  cbn [breadth]. unfold subsets at 1. rewrite sum_tuples_app. apply sum_ext. intros s S%in_subsets.
  rewrite <- IH. apply sum_ext. intros t _. cbn [locals_of fst snd]. rewrite <- S.
  destruct (split_at s t) as [-> ->]. f_equal. apply sum_app.
Qed.

(** * The sum over the dual code *)

(* The real part of i^x. *)
Definition cos4 x := match x with z0 => 1 | z2 => -1 | _ => 0 end.
Fixpoint wave (l : locals) (a : point) (phase : Z4) : Z :=
  match l with
  | [] => cos4 phase
  | (h, f) :: l => let u := dot4 a h in
      sum (fun x => match f x with 0 => 0 | w => w * wave l a (add4 phase (mul4 x u)) end) all4
  end.
Lemma wave_cons h f l a p : wave ((h, f) :: l) a p = sum (fun x => f x * wave l a (add4 p (mul4 x (dot4 a h)))) all4.
Proof. apply sum_ext. intros. now destruct (f x). Qed.
Lemma wave_turned l a : forall p, wave l a (succ4 (succ4 p)) = - wave l a p.
Proof.
  induction l as [|[h f] l IH]; intros; [now destruct p|]. rewrite !wave_cons.
  change (- ?x) with (-1 * x). rewrite <- sum_scale. under_sum.
  replace (add4 (succ4 _) _) with (succ4 (succ4 (add4 p (mul4 x (dot4 a h))))) by now destruct p, mul4.
  rewrite IH. ring.
Qed.
Lemma wave_halves l a : wave l a z2 = - wave l a z0 /\ wave l a z3 = - wave l a z1.
Proof. now rewrite <- !wave_turned. Qed.
Lemma sum_cosines c : forall y p,
  sum (fun a => cos4 (add4 p (dot4 a y))) (vectors c) = 4 ^ Z.of_nat c * Z.b2z (vanishes c y) * cos4 p.
Proof.
  induction c as [|c IH]; intros; [now destruct p|]. rewrite Nat2Z.inj_succ, Z.pow_succ_r, sum_vectors by lia.
  erewrite sum_ext.
  2: { intros x _. transitivity (4 ^ Z.of_nat c * Z.b2z (vanishes c (tl y)) * cos4 (add4 p (mul4 x (hd z0 y)))); [|reflexivity].
       rewrite <- IH. apply sum_ext. intros a _. destruct y as [|z y]; cbn [dot4 hd tl];
         rewrite ?dot4_nil; try destruct (dot4 a y); all_values. }
  destruct y as [|[] y], p; cbn -[Z.mul Z.add Z.pow]; rewrite ?vanishes_nil; cbn [Z.b2z]; ring.
Qed.
Lemma poisson c l : forall y, 4 ^ Z.of_nat c * gauss c l y = sum (fun a => wave l a (dot4 a y)) (vectors c).
Proof.
  induction l as [|[h f] l IH]; intros.
  - etransitivity; [|symmetry; apply (sum_cosines c y z0)]. symmetry. apply Z.mul_1_r.
  - erewrite sum_ext by (intros; apply wave_cons). rewrite gauss_cons, sum_swap, <- sum_scale. under_sum.
    rewrite sum_scale, Z.mul_shuffle3, IH. f_equal. under_sum. now rewrite dot4_add, dot4_scale.
Qed.

(** * A product of columns is a quadratic function of x *)

Definition polar (odd : bool) x y := if odd && odd4 x && odd4 y then -1 else 1.
Definition is_odd_at (f : Z4 -> Z) := f z2 =? -1.
Definition quadratic (f : Z4 -> Z) := forall x y, f x * f x = 1 /\ f (add4 x y) = f x * f y * polar (is_odd_at f) x y.
Definition all_quadratic (l : locals) := Forall (fun p => quadratic (snd p)) l.
(* The set takes one column of a pair just where the codeword of a is odd. *)
Definition matches a (l : locals) := Forall (fun p => is_odd_at (snd p) = odd4 (dot4 a (fst p))) l.

Lemma wave_matches a l : all_quadratic l -> forall p, wave l a p <> 0 -> matches a l.
Proof.
  induction 1 as [|[h f] l Q _ IH]; intros p W; constructor; rewrite wave_cons in W.
  - cbn [fst snd] in *. destruct (Q z0 z0) as [_ F0], (Q z2 z1) as [F2 F3], (Q z0 z0) as [U _].
    destruct (wave_halves l a) as [W2 W3]. unfold polar in *. rewrite andb_false_r in *. cbn [odd4 andb add4 succ4] in *.
    assert (f z0 = 1) as E by nia. cbn [sum fold_right all4] in W. rewrite F3, E in W. unfold is_odd_at.
    assert (f z2 = 1 \/ f z2 = -1) as [S | S] by (clear - F2; nia); rewrite S in *; clear - W W2 W3;
      destruct (dot4 a h); try easy; destruct W, p; cbn [add4 mul4 succ4 neg4 odd4]; rewrite ?W2, ?W3; ring.
  - apply sum_nonzero in W as (x & _ & W). eapply IH. intros Z. rewrite Z in W. lia.
Qed.
Lemma some_match c l : all_quadratic l -> gauss c l [] <> 0 -> exists a, length a = c /\ matches a l.
Proof.
  intros Q G. assert (W : 4 ^ Z.of_nat c * gauss c l [] <> 0) by (pose proof (Z.pow_pos_nonneg 4 (Z.of_nat c)); nia).
  rewrite poisson in W. apply sum_nonzero in W as (a & ?%in_vectors & W). eauto using wave_matches.
Qed.

Fixpoint valued (l : locals) (x : list Z4) := match l, x with (_, f) :: l, z :: x => f z * valued l x | _, _ => 1 end.
Fixpoint polars a (H : list point) (x y : list Z4) :=
  match H, x, y with h :: H, u :: x, w :: y => polar (odd4 (dot4 a h)) u w * polars a H x y | _, _, _ => 1 end.
Definition solves c H y x := Z.b2z (vanishes c (vadd y (syndrome H x))).
Definition twisted c a H y y' := let X := vectors (length H) in
  sum (fun x' => solves c H y' x' * sum (fun x => solves c H y x * polars a H x x') X) X.

Lemma gauss_flat c l : forall y, gauss c l y = sum (fun x => solves c (map fst l) y x * valued l x) (vectors (length l)).
Proof.
  unfold solves. induction l as [|[h f] l IH]; intros; [cbn; rewrite vadd_nil; ring|].
  cbn [length]. rewrite gauss_cons, sum_vectors. under_sum. rewrite IH, <- sum_scale. under_sum.
  cbn [map fst syndrome valued]. rewrite vadd_assoc. ring.
Qed.
Lemma sum_shifted n : forall y f, length y = n -> sum (fun x => f (vadd y x)) (vectors n) = sum f (vectors n).
Proof.
  induction n; intros [|z y] f [=]; [easy|]. rewrite !sum_vectors. four_terms. cbn [vadd].
  rewrite !(IHn y (fun x => f (_ :: x))) by easy. destruct z; cbn [add4 succ4]; ring.
Qed.
Lemma syndrome_add H : forall x y, length x = length H -> length y = length H ->
  syndrome H (vadd x y) = vadd (syndrome H x) (syndrome H y).
Proof.
  induction H as [|h H IH]; intros [|u x] [|w y] [=] [=]; [easy|]. cbn [vadd syndrome].
  now rewrite IH, scale_add, <- !vadd_assoc, (vadd_swap (scale u h) (scale w h)).
Qed.
Lemma valued_add a l : all_quadratic l -> matches a l -> forall x y, length x = length l -> length y = length l ->
  valued l x * valued l x = 1 /\ valued l (vadd y x) = valued l x * valued l y * polars a (map fst l) x y.
Proof.
  induction 1 as [|[h f] l Q _ IH]; intros M [|u x] [|w y] [=] [=]; [easy|]. inversion_clear M as [|? ? E M'].
  destruct (IH M' x y) as [U A]; try easy. destruct (Q u w) as [U' A']. cbn [vadd valued map fst snd polars] in *.
  replace (add4 w u) with (add4 u w) by now destruct u, w. rewrite A, A', E. split; [|ring].
  transitivity (f u * f u * (valued l x * valued l x)); [ring | now rewrite U, U'].
Qed.
Lemma polars_add a H : forall x y z, length x = length H -> length y = length H ->
  polars a H (vadd x y) z = polars a H x z * polars a H y z.
Proof.
  induction H as [|h H IH]; intros [|u x] [|w y] [|v z] [=] [=]; try easy. cbn [vadd polars]. rewrite IH by easy.
  destruct (odd4 (dot4 a h)), u, w, v; cbn -[Z.mul]; ring.
Qed.

(* J^3 = J R, where R depends only on where the codeword is odd. *)
Lemma amplitude c a l : all_quadratic l -> matches a l -> gauss c l [] <> 0 ->
  gauss c l [] * gauss c l [] = twisted c a (map fst l) [] [].
Proof.
  intros Q M G. apply (Z.mul_reg_l _ _ _ G). unfold twisted. rewrite map_length. set (H := map fst l).
  set (X := vectors (length l)). set (I := solves c H []). set (j := gauss c l []).
  assert (Flat : j = sum (fun x => I x * valued l x) X) by apply gauss_flat.
  assert (Len : forall x, In x X -> length x = length H) by (intros x ?%in_vectors; unfold H; now rewrite map_length).
  assert (Shift : forall y f, In y X -> I y = 1 -> sum (fun x => I x * f x) X = sum (fun x => I x * f (vadd y x)) X).
  { intros y f Y E. unfold X. rewrite <- (sum_shifted _ y) by now apply in_vectors. under_sum. f_equal.
    unfold I, solves in *. cbn [vadd] in *. rewrite syndrome_add, vanishes_add; auto. now destruct vanishes. }
  assert (Bit : forall x, I x = 0 \/ I x = 1) by (intros; unfold I, solves; destruct vanishes; auto).
  set (T y := sum (fun x => I x * polars a H x y) X).
  assert (Val : forall x y, In x X -> In y X -> valued l x * valued l x = 1 /\
    valued l (vadd y x) = valued l x * valued l y * polars a H x y) by (intros; apply valued_add; now rewrite <- ?in_vectors).
  assert (Square : j * j = sum (fun y => I y * valued l y * T y) X).
  { transitivity (sum (fun x => sum (fun y => I x * (I y * (valued l y * polars a H x y))) X) X).
    - rewrite Flat at 2. rewrite <- sum_scale. apply sum_ext. intros x In. rewrite sum_scale.
      destruct (Bit x) as [-> | E]; [ring|]. rewrite Flat, (Shift x), E, !Z.mul_1_l, Z.mul_comm, <- sum_scale by easy.
      apply sum_ext. intros y Y. destruct (Val x y In Y) as [U A]. rewrite vadd_comm, A.
      rewrite <- (Z.mul_1_l (I y * (valued l y * _))), <- U. ring.
    - rewrite sum_swap. under_sum. unfold T. rewrite <- sum_scale. under_sum. ring. }
  (* T y is 0 unless y pairs trivially with the whole code, and then the set's product is 1 at y. *)
  rewrite Square, <- !sum_scale. apply sum_ext. intros y Y. fold (T y). destruct (Bit y) as [-> | E]; [ring|].
  enough (T y * j = T y * valued l y * j) by (rewrite E; lia).
  rewrite Flat at 1. rewrite (Shift y) by easy. rewrite Flat, <- !sum_scale. apply sum_ext. intros x In.
  destruct (Bit x) as [-> | F]; [ring|]. rewrite (proj2 (Val x y In Y)).
  assert (Fixed : T y = polars a H x y * T y).
  { unfold T. rewrite <- sum_scale, (Shift x (fun x => polars a H x y)) by easy. under_sum.
    rewrite polars_add by auto. ring. }
  rewrite Fixed at 2. ring.
Qed.

(** * That R, as a sum over pairs of dual codewords *)

Definition is_two x := match x with z2 => true | _ => false end.
(* d counts for a if its codeword is 0 where that of a is even, and even where that is odd. *)
Definition strays a d h := if odd4 (dot4 a h) then odd4 (dot4 d h) else negb (zero4 (dot4 d h)).
Definition overlap a d e h := odd4 (dot4 a h) && is_two (dot4 d h) && is_two (dot4 e h).
Definition pairing a H d e :=
  if existsb (strays a d) H || existsb (strays a e) H then 0 else if Z.odd (count (overlap a d e) H) then -1 else 1.
Definition pairings c a H := sum (fun d => sum (pairing a H d) (vectors c)) (vectors c).
Definition odd_at a (h : point) := odd4 (dot4 a h).

Lemma count_cons {X} (t : X -> bool) x l : count t (x :: l) = Z.b2z (t x) + count t l.
Proof. reflexivity. Qed.
Lemma len_succ {X} (x : X) l : len (x :: l) = 1 + len l.
Proof. unfold len. cbn [length]. lia. Qed.
Lemma len_nonneg {X} (l : list X) : 0 <= len l.
Proof. apply Nat2Z.is_nonneg. Qed.
Lemma twisted_cons c a h H y y' : twisted c a (h :: H) y y' = sum (fun w => sum (fun u =>
  polar (odd_at a h) u w * twisted c a H (vadd y (scale u h)) (vadd y' (scale w h))) all4) all4.
Proof.
  unfold twisted, solves. cbn [length]. rewrite sum_vectors. apply sum_ext. intros w _. symmetry.
  erewrite sum_ext by (intros; symmetry; apply sum_scale). rewrite sum_swap. apply sum_ext. intros x' _.
  rewrite sum_vectors, <- sum_scale. apply sum_ext. intros u _. rewrite <- !sum_scale. under_sum.
  cbn [syndrome polars]. rewrite !vadd_assoc. unfold odd_at. ring.
Qed.
Lemma twisted_dual c a H : forall y y', 4 ^ Z.of_nat c * 4 ^ Z.of_nat c * 2 ^ count (odd_at a) H * twisted c a H y y' =
  16 ^ len H * sum (fun d => sum (fun e => cos4 (add4 (dot4 d y) (dot4 e y')) * pairing a H d e) (vectors c)) (vectors c).
Proof.
  induction H as [|h H IH]; intros.
  - rewrite (sum_ext _ (fun d => 4 ^ Z.of_nat c * Z.b2z (vanishes c y') * cos4 (add4 z0 (dot4 d y)))).
    + rewrite sum_scale, sum_cosines. unfold twisted, solves. cbn -[Z.mul Z.add Z.pow]. rewrite !vadd_nil. ring.
    + intros. rewrite <- sum_cosines. under_sum. apply Z.mul_1_r.
  - rewrite twisted_cons, count_cons, len_succ, !Z.pow_add_r by (auto using count_nonneg, len_nonneg; now destruct odd_at || lia).
    set (k := 2 ^ Z.b2z _). transitivity (16 ^ len H * sum (fun w => sum (fun u => sum (fun d => sum (fun e =>
      k * polar (odd_at a h) u w * (cos4 (add4 (dot4 d (vadd y (scale u h))) (dot4 e (vadd y' (scale w h)))) * pairing a H d e))
      (vectors c)) (vectors c)) all4) all4).
    + rewrite <- !sum_scale. apply sum_ext. intros w _. rewrite <- !sum_scale. apply sum_ext. intros u _.
      erewrite sum_ext by (intros; apply sum_scale). rewrite sum_scale, (Z.mul_shuffle3 (16 ^ _)), <- IH. ring.
    + rewrite (Z.mul_comm (16 ^ 1)), <- Z.mul_assoc. f_equal. rewrite <- sum_scale.
      erewrite sum_ext by (intros; apply sum_swap). rewrite sum_swap. apply sum_ext. intros d _.
      erewrite sum_ext by (intros; apply sum_swap). rewrite sum_swap, <- sum_scale. apply sum_ext. intros e _.
      assert (P : pairing a (h :: H) d e = pairing a [h] d e * pairing a H d e).
      { unfold pairing. cbn [existsb]. rewrite !count_cons, !Z.odd_add.
        now destruct (strays a d h), (strays a e h), (existsb _ H), (existsb _ H), (overlap a d e h), (Z.odd (count _ H)). }
      rewrite P. generalize (pairing a H d e). intros p. clear. four_terms. rewrite !dot4_add, !dot4_scale.
      rewrite !Z.mul_assoc, !Z.add_0_r, <- !Z.mul_add_distr_r. f_equal.
      unfold k, pairing, odd_at, count. cbn [existsb sum fold_right]. unfold strays, overlap.
      now destruct (odd4 (dot4 a h)), (dot4 d h), (dot4 e h), (dot4 d y), (dot4 e y').
Qed.

(** * Halves *)

Definition unpinned (L : list coordinate) := forallb (fun p => negb (pins (snd p))) L.
Definition branching (L : list coordinate) := match L with (h, r) :: _ => if pins r then Some h else None | _ => None end.
(* Some codeword is odd at the branching coordinate alone. That coordinate is then even in every run. *)
Definition alone c h H := existsb (fun d => odd_at d h && negb (existsb (odd_at d) H)) (vectors c).
(* The points that decide the size of a J, and the factor by which branching lowers its square. *)
Definition deciding c L := match branching L with
  | Some h => if alone c h (map fst (tl L)) then (map fst (tl L), 1) else (map fst L, 4)
  | None => (map fst L, 1) end.
Definition matches_freely a L (l : locals) := if branching L then matches a (tl l) else matches a l.

Lemma sets_quadratic L : unpinned L = true -> forall n l, In (n, l) (sets L) -> all_quadratic l.
Proof.
  induction L as [|[h r] L IH]; [intros _ n l [[= <- <-]|[]]; constructor|].
  intros [R U]%andb_true_iff n l (m & f & ? & ? & F & ?%(IH U) & _ & ->)%in_chosen. constructor; [|easy].
  destruct r; try easy; repeat (destruct F as [[= _ <-]|F]; [now intros [] []|]); easy.
Qed.
Lemma gauss_zero c d l : length d = c -> existsb (odd_at d) (map fst l) = false ->
  forall y, odd_at d y = true -> gauss c l y = 0.
Proof.
  intros D. unfold odd_at. induction l as [|[h f] l IH]; intros N y Y.
  - cbn. destruct vanishes eqn:V; [|easy]. now rewrite (vanishes_dot c d y) in Y.
  - apply orb_false_iff in N as [E N]. cbn [fst] in E. rewrite gauss_cons. apply sum_zero. intros. rewrite IH; [ring | easy |].
    rewrite dot4_add, dot4_scale. now destruct x, (dot4 d y), (dot4 d h).
Qed.
Lemma gauss_unmoved c l : forall y z, vanishes c y = true -> gauss c l (vadd y z) = gauss c l z.
Proof.
  induction l as [|[h f] l IH]; intros; [cbn; now rewrite vanishes_add|].
  rewrite !gauss_cons. under_sum. now rewrite vadd_assoc, IH.
Qed.
Lemma same_parity c h l a a' : alone c h (map fst l) = false -> (length a <= c)%nat -> length a' = c ->
  matches a l -> matches a' l -> odd_at a' h = odd_at a h.
Proof.
  intros N ? ? M M'. assert (S : forall g, odd_at (vadd a a') g = xorb (odd_at a g) (odd_at a' g)).
  { intros. unfold odd_at. rewrite !(dot4_comm _ g), dot4_add. now destruct (dot4 g a), (dot4 g a'). }
  destruct (odd_at (vadd a a') h) eqn:O; [|rewrite S in O; now destruct (odd_at a h), (odd_at a' h)].
  apply not_true_iff_false in N as []. apply existsb_exists. exists (vadd a a').
  rewrite in_vectors, vadd_length, O. split; [lia|]. apply negb_true_iff. clear - S M M'.
  induction M as [|p l E _ IH]; [easy|]. inversion_clear M' as [|? ? E' ?]. cbn [map existsb].
  rewrite IH, S by easy. unfold odd_at. now rewrite <- E, <- E', xorb_nilpotent.
Qed.

Theorem marked_amplitude c L n l a : unpinned (tl L) = true -> In (n, l) (sets L) -> (length a <= c)%nat ->
  matches_freely a L l -> gauss c l [] <> 0 ->
  snd (deciding c L) * (gauss c l [] * gauss c l []) = twisted c a (fst (deciding c L)) [] [].
Proof.
  intros U I A. unfold matches_freely, deciding. destruct (branching L) as [h|] eqn:B; intros M G.
  2: { rewrite Z.mul_1_l. cbn [fst]. rewrite <- (chosen_points _ _ _ _ I). apply amplitude; try easy.
       eapply sets_quadratic, I. destruct L as [|[h r] L]; [easy|]. now destruct r. }
  destruct L as [|[g r] L]; [easy|]. cbn [branching] in B. destruct (pins r) eqn:R; [injection B as -> | easy].
  apply in_chosen in I as (m & f & n' & l' & F & I & _ & ->). cbn [tl map fst] in *.
  pose proof (sets_quadratic _ U _ _ I) as Q. rewrite <- (chosen_points _ _ _ _ I).
  assert (exists p q, quadratic p /\ quadratic q /\ is_odd_at p = false /\ is_odd_at q = true /\
    f z0 = 1 /\ f z2 = 0 /\ forall x, 2 * f x = p x + q x) as (p & q & Qp & Qq & P & P' & F0 & F2 & Sum).
  { destruct r; try easy; repeat (destruct F as [[= _ <-]|F]; [first
      [ exists (local Plain [false; false]), (local Plain [true; false]); repeat split; now all_values || intros []
      | exists (local Plain [true; true]), (local Plain [false; true]); repeat split; now all_values || intros [] ]|]); easy. }
  destruct alone eqn:Alone; cbn [fst snd].
  - apply existsb_exists in Alone as (d & D%in_vectors & [O N%negb_true_iff]%andb_true_iff).
    assert (E : gauss c ((h, f) :: l') [] = gauss c l' []).
    { rewrite gauss_cons. four_terms. cbn [vadd]. rewrite F0, F2, (gauss_zero c d l' D N (scale z1 h)), (gauss_zero c d l' D N (scale z3 h)).
      - rewrite <- (vadd_nil (scale z0 h)), gauss_unmoved; [ring | apply vanishes_zero].
      - revert O. unfold odd_at. rewrite dot4_scale. now destruct (dot4 d h).
      - now rewrite scale_one. }
    rewrite E in *. rewrite Z.mul_1_l. now apply amplitude.
  - assert (Two : 2 * gauss c ((h, f) :: l') [] = gauss c ((h, p) :: l') [] + gauss c ((h, q) :: l') []).
    { rewrite !gauss_cons, <- sum_scale, <- sum_add. under_sum. rewrite Z.mul_assoc, Sum. ring. }
    assert (Each : forall e, quadratic e -> let j := gauss c ((h, e) :: l') [] in
      j = 0 \/ is_odd_at e = odd_at a h /\ j * j = twisted c a (h :: map fst l') [] []).
    { intros e E j. destruct (Z.eq_dec j 0) as [|N]; [now left | right].
      assert (Q' : all_quadratic ((h, e) :: l')) by now constructor.
      destruct (some_match c _ Q' N) as (a' & ? & M'). inversion_clear M' as [|? ? O M''].
      assert (is_odd_at e = odd_at a h) by (rewrite <- (same_parity c h l' a a'); easy).
      split; [easy|]. apply (amplitude c a _ Q'); [now constructor | easy]. }
    destruct (Each p Qp) as [Z | [? <-]], (Each q Qq) as [Z' | [? E]]; try congruence; try rewrite <- E; clear Each; nia.
Qed.

(** * The squares that belong to each a *)

(* The d whose codewords are 0 at all unmarked points. *)
Definition seen_by d (h : point) := negb (zero4 (dot4 d h)).
Definition unseeing c H := filter (fun d => negb (existsb (seen_by d) H)) (vectors c).
Definition cosines (K : list point) y := sum (fun d => cos4 (dot4 d y)) K.
Definition nothing_of (L : list coordinate) : locals := map (fun p => (fst p, local (snd p) [])) L.
Definition mass K (l : locals) a :=
  convolved l (fun y => match cosines K y with 0 => 0 | k => k * wave l a (neg4 (dot4 a y)) end) [].

Lemma solutions_counted c H y : 4 ^ Z.of_nat c * gauss c (nothing_of (unmarked H)) y = 4 ^ len H * cosines (unseeing c H) y.
Proof.
  unfold cosines, unseeing. rewrite poisson, sum_filter, <- sum_scale. apply sum_ext. intros d _. generalize (dot4 d y).
  induction H as [|h H IH]; intros p; [now destruct p|]. cbn [unmarked nothing_of map fst snd existsb].
  rewrite wave_cons, len_succ, Z.pow_add_r by (apply len_nonneg || lia). four_terms. rewrite !IH. unfold seen_by at 5.
  change (local Plain [] _) with 1. destruct (dot4 d h), p, (existsb _ H); cbn -[Z.mul Z.add Z.pow]; ring.
Qed.
Lemma unmarked_squares c a H : length a = c -> forall G p y,
  over_sets (unmarked H) (fun n l => G n * wave l a p * gauss c l y) =
  4 ^ len H * G (weight a H) * cos4 (add4 p (neg4 (dot4 a y))) * gauss c (nothing_of (unmarked H)) y.
Proof.
  intros A. induction H as [|h H IH]; intros.
  - cbn -[Z.mul Z.add]. destruct vanishes eqn:V; [rewrite (vanishes_dot c a y) by easy; destruct p|]; cbn -[Z.mul Z.add]; ring.
  - cbn [unmarked nothing_of map fst snd]. fold (unmarked H) (nothing_of (unmarked H)). rewrite over_choices_cons.
    rewrite (sum_ext _ (fun s => sum (fun x' => sum (fun x => snd s x' * snd s x * over_sets (unmarked H) (fun n l =>
      G (fst s + n) * wave l a (add4 p (mul4 x (dot4 a h))) * gauss c l (vadd y (scale x' h)))) all4) all4)).
    + rewrite sum_swap, gauss_cons, <- sum_scale. apply sum_ext. intros x' _.
      erewrite sum_ext by (intros s _; apply sum_ext; intros x _; rewrite (IH (fun n => G (fst s + n))); reflexivity).
      rewrite len_succ, Z.pow_add_r, dot4_add, dot4_scale by (apply len_nonneg || lia).
      change (weight a (h :: H)) with (lee (dot a h) + weight a H). rewrite dot_is.
      generalize (4 ^ len H) (weight a H) (gauss c (nothing_of (unmarked H)) (vadd y (scale x' h))). clear. intros N w g.
      generalize (dot4 a h) (dot4 a y). intros u v. change (local Plain [] x') with 1.
      pose (k (f : Z4 -> Z) := sum (fun x => f x' * f x * cos4 (add4 (add4 p (mul4 x u)) (neg4 (add4 v (mul4 x' u))))) all4).
      rewrite (sum_ext _ (fun s => N * g * G (fst s + w) * k (snd s))) by (intros; unfold k; four_terms; ring).
      set (e := cos4 (add4 p (neg4 v))).
      assert (K : (k (local Plain [false; false]), k (local Plain [true; false]) + k (local Plain [false; true]),
                   k (local Plain [true; true]))
        = match u with z0 => (4 * e, 0, 0) | z2 => (0, 0, 4 * e) | _ => (0, 4 * e, 0) end) by now destruct u, v, p, x'.
      clearbody k e. change (sides Plain) with [(2, local Plain [true; true]); (1, local Plain [false; true]);
        (1, local Plain [true; false]); (0, local Plain [false; false])]. cbn [sum fold_right fst snd].
      destruct u; apply pair_equal_spec in K as [[-> K%Z.add_move_r]%pair_equal_spec ->]; rewrite K; cbn [lee]; ring.
    + intros s _. symmetry. erewrite sum_ext by (intros; erewrite sum_ext by (intros; symmetry; apply over_choices_scale);
        symmetry; apply over_choices_sum). rewrite <- over_choices_sum. apply over_choices_ext. intros.
      rewrite wave_cons, gauss_cons. four_terms. ring.
Qed.
Lemma convolved_ext l k k' : (forall y, k y = k' y) -> forall y, convolved l k y = convolved l k' y.
Proof. intros E. induction l as [|[h f] l IH]; [easy|]. intros. rewrite !convolved_cons. under_sum. now rewrite IH. Qed.
Lemma convolved_linear {X} l (w : X -> Z) k xs : forall y,
  sum (fun i => w i * convolved l (k i) y) xs = convolved l (fun y => sum (fun i => w i * k i y) xs) y.
Proof.
  induction l as [|[h f] l IH]; [easy|]. intros. rewrite convolved_cons.
  erewrite sum_ext by (intros; rewrite convolved_cons; symmetry; apply sum_scale). rewrite sum_swap. under_sum.
  rewrite <- IH, <- sum_scale. under_sum. ring.
Qed.
Lemma convolved_scale l w k y : w * convolved l k y = convolved l (fun y => w * k y) y.
Proof. revert y. induction l as [|[h f] l IH]; [easy|]. intros. rewrite !convolved_cons. four_terms. rewrite <- !IH. ring. Qed.
Lemma gauss_app c l l' : forall y, gauss c (l ++ l') y = convolved l (gauss c l') y.
Proof. induction l as [|[h f] l IH]; [easy|]. intros. cbn [app]. rewrite gauss_cons, convolved_cons. under_sum. now rewrite IH. Qed.
Lemma marked_squares c a H G y l : length a = c -> forall p,
  over_sets (unmarked H) (fun n l' => G n * wave (l ++ l') a p * gauss c l' y) =
  4 ^ len H * G (weight a H) * wave l a (add4 p (neg4 (dot4 a y))) * gauss c (nothing_of (unmarked H)) y.
Proof.
  intros A. induction l as [|[h f] l IH]; intros; [now apply unmarked_squares|]. cbn [app].
  rewrite (over_choices_ext _ _ _ (fun n l' => sum (fun x =>
    f x * (G n * wave (l ++ l') a (add4 p (mul4 x (dot4 a h))) * gauss c l' y)) all4))
    by (intros; rewrite wave_cons; four_terms; ring).
  rewrite over_choices_sum, wave_cons, Z.mul_shuffle0, <- sum_scale. under_sum. rewrite over_choices_scale, IH.
  replace (add4 (add4 p (mul4 _ _)) _) with (add4 (add4 p (neg4 (dot4 a y))) (mul4 x (dot4 a h)))
    by now destruct p, (dot4 a y), mul4. ring.
Qed.

Section Design.
Context {c marks H D} (Described : described c marks H D) (Unpinned : unpinned (tl marks) = true).
Let L := marks ++ unmarked H.
Let R a := twisted c a (fst (deciding c L)) [] [].
Let K := unseeing c H.

Lemma rest_unpinned : unpinned (tl L) = true.
Proof.
  assert (U : forall H, unpinned (unmarked H) = true) by now induction H0.
  unfold L. destruct marks; [destruct H; [easy | apply U]|]. unfold unpinned in *. cbn [app tl] in *.
  now rewrite forallb_app, Unpinned, U.
Qed.
Lemma breadth_permuted M M' : Permutation M M' -> breadth M = breadth M'.
Proof. induction 1 as [|[]|[] []|]; simpl; lia. Qed.
Lemma described_length run : In run D -> length run = breadth L.
Proof. destruct Described as (M & P & E). unfold L. rewrite <- (breadth_permuted _ _ E). now apply (presented_length c). Qed.
Lemma runs_as_nothing : len D = gauss c (nothing_of L) [].
Proof.
  destruct Described as (M & P & E). rewrite <- (gauss_permuted c (nothing_of M)) by now apply Permutation_map.
  rewrite <- (Z.mul_1_l (len D)), <- sum_const. change (sum _ D) with (sum (chi []) D).
  rewrite P, runs_as_gauss. f_equal. clear.
  induction M as [|[h r] M IH]; [easy|]. cbn [locals_of]. now rewrite firstn_nil, skipn_nil, IH.
Qed.
Theorem runs_counted : 4 ^ Z.of_nat c * len D = 4 ^ len H * convolved (nothing_of marks) (cosines K) [].
Proof.
  rewrite runs_as_nothing. unfold L, nothing_of at 1. rewrite map_app, gauss_app, !convolved_scale.
  apply convolved_ext, solutions_counted.
Qed.
Lemma some_run : 0 < len D.
Proof.
  rewrite runs_as_nothing. enough (forall y, Z.b2z (vanishes c y) <= gauss c (nothing_of L) y) as P
    by (specialize (P []); rewrite vanishes_nil in P; simpl in P; lia).
  clear. induction L as [|[h r] M IH]; [easy|]. intros y. cbn [nothing_of map fst snd]. rewrite gauss_cons.
  etransitivity; [|apply sum_member, (in_all4 z0)]; cbv beta.
  - replace (local r [] z0) with 1 by now destruct r. rewrite Z.mul_1_l, <- IH. destruct (vanishes c y) eqn:V; [|now destruct (vanishes c (vadd _ _))].
    now rewrite vanishes_add, vanishes_zero.
  - intros. apply Z.mul_nonneg_nonneg; [now destruct r, x | rewrite <- IH; now destruct vanishes].
Qed.
Theorem runs_squared : snd (deciding c L) * (len D * len D) = R [].
Proof.
  pose proof some_run. rewrite runs_as_nothing in *.
  assert (exists l, In (0, l) (sets L) /\ matches [] (tl l) /\ (branching L = None -> matches [] l) /\
    forall y, gauss c (nothing_of L) y = gauss c l y) as (l & I & M & M' & E).
  { exists (map (fun p => (fst p, local (snd p) (repeat false (kept (snd p))))) L).
    assert (M : forall L, matches [] (map (fun p : coordinate => (fst p, local (snd p) (repeat false (kept (snd p))))) L)).
    { induction L0 as [|[h []]]; now constructor. }
    repeat split; [| destruct L; [constructor | apply M] | auto |]; clear; induction L as [|[h r] M IH]; try now left.
    - apply in_chosen. exists 0. eexists. exists 0. eexists. repeat split; [|apply IH]. destruct r; cbn; auto.
    - easy.
    - intros. cbn [nothing_of map]. rewrite !gauss_cons. under_sum. f_equal; [now destruct r, x | apply IH]. }
  rewrite E in *. apply (marked_amplitude c L 0); [apply rest_unpinned | easy | simpl; lia | | lia].
  unfold matches_freely. destruct branching; auto.
Qed.

Theorem squares_by_codeword (G : Z -> Z -> Z) (G' : Z -> point -> Z) :
  (forall n j a, length a = c -> snd (deciding c L) * (j * j) = R a -> G n j = G' n a) ->
  4 ^ Z.of_nat c * 4 ^ Z.of_nat c * sum (fun s => G (size s) (J D s) * (J D s * J D s)) (subsets (breadth L))
  = 16 ^ len H * sum (fun a => over_sets marks (fun n l => G' (n + weight a H) a * mass K l a)) (vectors c).
Proof.
  intros Same. destruct Described as (M & P & E).
  replace (sum _ (subsets _)) with (over_sets L (fun n l => G n (gauss c l []) * (gauss c l [] * gauss c l []))).
  2: { rewrite <- (over_choices_permuted _ _ _ E), <- subsets_as_sets, (breadth_permuted _ _ E).
       - under_sum. now rewrite <- runs_as_gauss, <- P.
       - intros n l l' S. now rewrite (gauss_permuted c _ _ S). }
  rewrite <- Z.mul_assoc, <- over_choices_scale.
  rewrite (over_choices_ext _ _ _ (fun n l => sum (fun a => G' n a * wave l a z0 * gauss c l []) (vectors c))).
  - rewrite over_choices_sum, <- !sum_scale. apply sum_ext. intros a A%in_vectors. unfold L.
    rewrite over_choices_app, <- !over_choices_scale. apply over_choices_ext. intros n l _. unfold over_choices.
    erewrite sum_ext by (intros; rewrite gauss_app; reflexivity). unfold mass.
    rewrite (convolved_linear l (fun p => G' (n + fst p) a * wave (l ++ snd p) a z0)), !convolved_scale. apply convolved_ext. intros y.
    pose proof (marked_squares c a H (fun m => G' (n + m) a) y l A z0) as S. unfold over_choices in S. rewrite S.
    rewrite Z.mul_shuffle3, solutions_counted. change 16 with (4 * 4). rewrite Z.pow_mul_l. fold K. cbn [add4].
    destruct (cosines K y); ring.
  - intros n l I. transitivity (G n (gauss c l []) * gauss c l [] * (4 ^ Z.of_nat c * gauss c l [])); [ring|].
    rewrite poisson, <- sum_scale. apply sum_ext. intros a A%in_vectors. rewrite dot4_nil.
    destruct (Z.eq_dec (gauss c l []) 0) as [-> | N]; [ring|]. destruct (Z.eq_dec (wave l a z0) 0) as [-> | W]; [ring|].
    rewrite (Same n _ a A); [ring|]. apply (marked_amplitude c L n); [apply rest_unpinned | easy | lia | | easy].
    pose proof rest_unpinned as U. unfold matches_freely. clear - I W U. destruct L as [|[h r] M].
    + destruct I as [[= _ <-]|[]]. constructor.
    + cbn [branching]. destruct (pins r) eqn:Pin.
      * apply in_chosen in I as (? & f & ? & l' & _ & I & _ & ->). rewrite wave_cons in W.
        apply sum_nonzero in W as (z & _ & W). eapply wave_matches; [eapply sets_quadratic, I; easy|].
        intros Z. cbn [tl] in Z. rewrite Z in W. lia.
      * eapply wave_matches, W. eapply sets_quadratic, I. cbn. now rewrite Pin.
Qed.
End Design.
