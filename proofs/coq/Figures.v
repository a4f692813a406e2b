(* The figures of any design whose words fall into three classes, as those of all ours do. *)
From QF Require Export Sums.
From Coq Require Import ZifyBool.
Open Scope Z_scope.

(* D has m factors and 2^(m-2) runs. *)
Record quarter (D : matrix) (m : nat) : Prop := {
  enough_factors : (3 <= m)%nat;
  run_length : forall r, In r D -> length r = m;
  run_count : len D = 2 ^ (Z.of_nat m - 2) }.

(* D has some runs, and m factors. *)
Definition sized (D : matrix) (m : nat) := 0 < len D /\ forall r, In r D -> length r = m.
Lemma quarter_sized D m : quarter D m -> sized D m.
Proof. intros [? L N]. split; [rewrite N; apply Z.pow_pos_nonneg; lia | easy]. Qed.
Coercion quarter_sized : quarter >-> sized.

(* One complete word of length a, and 4^h words of index 2^-h of each of the lengths b and c. *)
Record three_classes (D : matrix) (m : nat) (a b c h : Z) : Prop := {
  is_quarter :> quarter D m;
  positive_lengths : 1 <= a /\ 1 <= b /\ 1 <= c /\ 0 <= h;
  spectrum : exists j, j * 2 ^ h = len D /\ forall F, (forall l, F l 0 = 0) ->
    sum (fun s => F (size s) (Z.abs (J D s))) (subsets m)
    = F 0 (len D) + F a (len D) + 2 ^ h * 2 ^ h * (F b j + F c j) }.

Definition squares (D : matrix) (m : nat) (k : Z) : Z :=
  sum (fun s => if size s =? k then J D s * J D s else 0) (subsets m).
Definition occurs (D : matrix) (s t : list bool) := exists r, In r D /\ pick s r = pick s t.

Lemma largest_is xs x :
  (0 <= x)%Q -> (forall y, In y xs -> y <= x)%Q -> (exists y, In y xs /\ y == x)%Q ->
  (largest xs == x)%Q.
Proof.
  intros P U (y & I & E). apply Qle_antisym.
  - clear I. induction xs; simpl in *; [easy | apply Q.max_lub; auto].
  - rewrite <- E. clear U. induction xs; simpl; [easy|].
    apply Q.max_le_iff. destruct I as [-> | I]; [left; lra | auto].
Qed.

Section Sized.
Context {D m} (H : sized D m).

Lemma runs_positive : 0 < len D.
Proof. apply H. Qed.
Lemma runs_positive_Q : (0 < len D)%Q.
Proof. change (inject_Z 0 < len D)%Q. rewrite <- Zlt_Qlt. apply runs_positive. Qed.
Lemma factors_are : factors D = m.
Proof. pose proof runs_positive. destruct D; [easy|]. apply H. now left. Qed.
Lemma in_of_size (k : Z) s : In s (of_size D k) <-> length s = m /\ size s = k.
Proof. unfold of_size. now rewrite filter_In, in_subsets, factors_are, eqb_Z, Z.eqb_eq. Qed.

Lemma A_squares k : (A D k == sum (fun s => if (size s =? k)%Q then J D s * J D s else 0)%Z
                               (subsets m) / (len D * len D))%Q.
Proof.
  pose proof runs_positive_Q. unfold A, total, of_size. rewrite factors_are, <- sum_filter.
  induction (filter _ _) as [|s l IH]; simpl; [field; lra|].
  rewrite IH, <- Z.abs_square, inject_Z_plus, inject_Z_mult. unfold aliasing. field. lra.
Qed.
Lemma A_integer (k : Z) : (A D k == squares D m k / (len D * len D))%Q.
Proof.
  rewrite A_squares. erewrite sum_ext; [reflexivity|]. intros; simpl. now rewrite eqb_Z.
Qed.

Lemma is_word s :
  ((0 <? size s) && (0 <? aliasing D s))%Q = (0 <? size s) && (0 <? Z.abs (J D s)).
Proof.
  f_equal; [apply (ltb_Z 0)|]. rewrite <- ltb_Z. apply eq_true_iff_eq. rewrite !less_iff.
  pose proof (Qinv_lt_0_compat _ runs_positive_Q). unfold aliasing, Qdiv.
  change (inject_Z 0) with 0%Q. split; intros; nra.
Qed.
Lemma in_words s : In s (words D) <-> length s = m /\ 0 < size s /\ J D s <> 0.
Proof. unfold words. rewrite filter_In, is_word, in_subsets, factors_are. lia. Qed.

Lemma shows_all_spec s : shows_all D s = true <->
  forall y, Z.of_nat (length y) = size s -> exists r, In r D /\ pick s r = y.
Proof.
  pose proof (size_range s). unfold shows_all. rewrite forallb_forall.
  setoid_rewrite existsb_exists. setoid_rewrite same_spec. setoid_rewrite in_subsets.
  split; intros G y ?; apply G; lia.
Qed.
Lemma spread s : forall y, Z.of_nat (length y) = size s ->
  exists t, length t = length s /\ pick s t = y.
Proof.
  induction s as [|[] s IH]; intros y; rewrite ?size_cons; simpl Z.b2z; intros L.
  - destruct y; [now exists [] | easy].
  - pose proof (size_range s). destruct y as [|x y]; simpl length in L; [lia|].
    destruct (IH y) as (t & ? & <-); [lia|]. exists (x :: t); simpl; auto.
  - destruct (IH y) as (t & ? & <-); [lia|]. exists (true :: t); simpl; auto.
Qed.

Lemma projectivity_spec :
  0 <= projectivity D <= Z.of_nat m /\
  (forall s, length s = m -> size s = projectivity D -> shows_all D s = true) /\
  forall p, 0 <= p <= Z.of_nat m ->
    (forall s, length s = m -> size s = p -> shows_all D s = true) -> p <= projectivity D.
Proof.
  unfold projectivity. rewrite factors_are. set (l := filter _ _).
  assert (I : forall p, In p l <-> 0 <= p <= Z.of_nat m /\
                forall s, length s = m -> size s = p -> shows_all D s = true).
  { intros. unfold l. rewrite filter_In, in_range, forallb_forall. setoid_rewrite in_of_size.
    intuition lia || auto. }
  assert (Z : In 0 l).
  { apply I. split; [lia|]. intros s L E. apply shows_all_spec. intros [|] ?; [|simpl in *; lia].
    pose proof runs_positive. pose proof (proj2 H) as R. destruct D as [|r]; [easy|].
    exists r. split; [now left|]. apply length_zero_iff_nil.
    pose proof (pick_length s r). specialize (R r (or_introl eq_refl)). lia. }
  assert (M : In (fold_right Z.max 0 l) (0 :: l) /\ forall p, In p l -> p <= fold_right Z.max 0 l).
  { clear. induction l as [|x l [M U]]; simpl in *; [tauto|]. split.
    - destruct (Z.max_dec x (fold_right Z.max 0 l)) as [-> | ->]; tauto.
    - intros p [|?%U]; lia. }
  destruct M as [M U]. assert (In (fold_right Z.max 0 l) l) as ?%I by now destruct M as [<-|].
  intuition. apply U, I. auto.
Qed.

Lemma projectivity_at_least p : 0 <= p <= Z.of_nat m ->
  (forall s t, length s = m -> length t = m -> size s = p -> occurs D s t) -> p <= projectivity D.
Proof.
  intros R O. apply projectivity_spec; [easy|]. intros s L E. apply shows_all_spec.
  intros y (t & ? & <-)%spread. apply O; congruence.
Qed.
Lemma small_occurs s t : length s = m -> length t = m -> size s <= projectivity D -> occurs D s t.
Proof.
  intros L T S. destruct projectivity_spec as (? & P & _).
  destruct (enlarge s (projectivity D)) as (big & inner & ? & ? & _ & _ & E); [lia|].
  destruct (proj1 (shows_all_spec big)) with (y := pick big t) as (r & ? & R).
  - apply P; congruence.
  - apply pick_length; congruence.
  - exists r. now rewrite !E, R.
Qed.

(* The columns of a complete word show only half of the combinations. *)
Lemma complete_word s : length s = m -> 0 < size s -> Z.abs (J D s) = len D ->
  projectivity D < size s.
Proof.
  intros L S E. apply Z.nle_gt. intros P.
  assert (B : forall x, x = 1 \/ x = -1 -> 0 < len D + x * J D s).
  { intros x X. destruct (spread s ((x =? 1) :: repeat true (Z.to_nat (size s - 1)))) as (t & ? & T).
    { simpl length. rewrite repeat_length. lia. }
    destruct (small_occurs s t) as (r & I & R); try congruence.
    assert (C : product (pick s r) = x).
    { rewrite R, T, product_cons. replace (product _) with 1; [now destruct X; subst|].
      clear. induction (Z.to_nat _); [easy|]. simpl repeat. now rewrite product_cons, <- IHn. }
    unfold J. rewrite <- (Z.mul_1_l (len D)), <- sum_const, <- sum_scale, <- sum_add.
    eapply Z.lt_le_trans; [|apply sum_member, I]; cbv beta; [nia|].
    intros q _. destruct (product_unit (pick s q)); nia. }
  pose proof (B 1). pose proof (B (-1)). lia.
Qed.
End Sized.

Definition bit (b : bool) : Q := if b then 1%Q else 0%Q.
Lemma bit_Z b : inject_Z (Z.b2z b) = bit b.
Proof. now destruct b. Qed.
Definition least (a b c : Z) := Z.min a (Z.min b c).
Definition resolution_of (a b c h : Z) : Q :=
  if a <=? Z.min b c then a else (Z.min b c + 1 - two (- h))%Q.

Section Classes.
Context {D m a b c h} (H : three_classes D m a b c h).

Lemma partial_index j : j * 2 ^ h = len D -> 0 < j /\ 0 < 2 ^ h /\ (j / len D == two (- h))%Q.
Proof.
  intros E. pose proof (runs_positive H). pose proof (runs_positive_Q H) as P.
  destruct (positive_lengths _ _ _ _ _ _ H) as (_ & _ & _ & ?).
  assert (0 < 2 ^ h) by (apply Z.pow_pos_nonneg; lia). repeat split; [nia | easy |].
  rewrite <- E, inject_Z_mult, <- two_Z in * by easy. rewrite two_opp. field. split; nra.
Qed.

Lemma words_with_are test : Proper (eq ==> Qeq ==> eq) test ->
  (words_with D test == bit (test a 1)
     + two (2 * h) * (bit (test b (two (- h))) + bit (test c (two (- h)))))%Q.
Proof.
  intros P. destruct (H) as [_ (? & ? & ? & ?) (j & E & S)].
  destruct (partial_index j E) as (? & ? & I). pose proof (runs_positive H).
  unfold words_with, count, words. rewrite sum_filter, (factors_are H).
  specialize (S (fun l x => if (0 <? l) && (0 <? x) then Z.b2z (test l (x / len D)%Q) else 0)).
  erewrite sum_ext; [rewrite S|]; cbv beta.
  - replace (0 <? a) with true by lia. replace (0 <? b) with true by lia.
    replace (0 <? c) with true by lia. replace (0 <? j) with true by lia.
    replace (0 <? len D) with true by lia. cbn [andb Z.ltb Z.compare].
    assert (U : (len D / len D == 1)%Q) by (pose proof (runs_positive_Q H); field; lra).
    rewrite (P a a eq_refl _ _ U), !(P _ _ eq_refl _ _ I). replace (2 * h) with (h + h) by lia.
    rewrite Z.add_0_l, inject_Z_plus, !inject_Z_mult, inject_Z_plus, !bit_Z, two_add, (two_Z h); easy.
  - intros. now rewrite andb_false_r.
  - intros. now rewrite (is_word H).
Qed.

(* What is true of some word is true of one of the classes, and conversely. *)
Lemma some_word test : Proper (eq ==> Qeq ==> eq) test ->
  (exists s, In s (words D) /\ test (inject_Z (size s)) (aliasing D s) = true) <->
  test a 1%Q || test b (two (- h)) || test c (two (- h)) = true.
Proof.
  intros P. rewrite <- (count_positive (fun s => test (size s) (aliasing D s))), Zlt_Qlt.
  fold (words_with D test). rewrite (words_with_are test P). pose proof (two_positive (2 * h)).
  change (inject_Z 0) with 0%Q.
  destruct (test a _), (test b _), (test c _); cbn [bit orb]; split; intros; easy || lra.
Qed.
Lemma word_class s : In s (words D) ->
  size s = a /\ (aliasing D s == 1)%Q \/ (size s = b \/ size s = c) /\ (aliasing D s == two (- h))%Q.
Proof.
  intros I. destruct (some_word (fun l x => (size s =? l) && (aliasing D s =? x))%Q) as [W _].
  { intros ? ? -> ? ? E. now rewrite E. }
  rewrite !orb_true_iff, !andb_true_iff, !eqb_Z, !Z.eqb_eq, !Qeq_bool_iff in W.
  lapply W; [tauto|]. exists s. now rewrite !Qeq_bool_refl.
Qed.
Lemma class_word (l : Z) x : l = a /\ x = 1%Q \/ (l = b \/ l = c) /\ x = two (- h) ->
  exists s, In s (words D) /\ size s = l /\ (aliasing D s == x)%Q.
Proof.
  intros C. destruct (some_word (fun k y => (k =? l) && (y =? x))%Q) as [_ (s & I & W)].
  - intros ? ? -> ? ? E. now rewrite E.
  - destruct C as [[-> ->] | [[-> | ->] ->]]; now rewrite !Qeq_bool_refl, ?orb_true_r.
  - rewrite andb_true_iff, eqb_Z, Z.eqb_eq, Qeq_bool_iff in W. eauto.
Qed.
Lemma lengths_fit : a <= Z.of_nat m /\ b <= Z.of_nat m /\ c <= Z.of_nat m.
Proof.
  repeat split; [destruct (class_word a 1) as (s & I & ? & _) | 
    destruct (class_word b (two (- h))) as (s & I & ? & _) |
    destruct (class_word c (two (- h))) as (s & I & ? & _)]; auto;
  apply (in_words H) in I; pose proof (size_range s); lia.
Qed.

Lemma shortest_is : shortest D = least a b c.
Proof.
  assert (U : forall s, In s (words D) -> shortest D <= size s).
  { unfold shortest. induction (words D); simpl; [easy|]. intros s [-> | ?%IHl]; lia. }
  assert (least a b c <= shortest D).
  { pose proof word_class as W. pose proof lengths_fit. unfold shortest, least.
    rewrite (factors_are H). clear U. induction (words D) as [|s l IH]; simpl in *; [lia|].
    apply Z.min_glb; [|auto]. destruct (W s) as [[? _] | [? _]]; auto; lia. }
  destruct (class_word a 1) as (? & ?%U & ? & _); auto.
  destruct (class_word b (two (- h))) as (? & ?%U & ? & _); auto.
  destruct (class_word c (two (- h))) as (? & ?%U & ? & _); auto. unfold least in *. lia.
Qed.

Lemma resolution_is : (resolution D == resolution_of a b c h)%Q.
Proof.
  unfold resolution, resolution_of. rewrite shortest_is. pose proof (two_positive (- h)).
  destruct (positive_lengths _ _ _ _ _ _ H) as (? & ? & ? & ?).
  assert (two (- h) <= 1)%Q by (apply (two_le _ 0); lia).
  rewrite (largest_is _ (if a <=? Z.min b c then 1%Q else two (- h))); unfold least.
  - destruct (a <=? _) eqn:E; [rewrite Z.min_l by lia | rewrite (Z.min_r a) by lia]; ring.
  - destruct (a <=? _); lra.
  - intros y (s & <- & [L S]%(in_of_size H))%in_map_iff. destruct (Z.eq_dec (J D s) 0) as [Z | Z].
    + unfold aliasing, Qdiv. rewrite Z, Qmult_0_l. destruct (a <=? _); lra.
    + destruct (word_class s) as [[? ->] | [? ->]]; [apply (in_words H); lia | |];
        destruct (a <=? _) eqn:E; lra || lia.
  - destruct (class_word (least a b c) (if a <=? Z.min b c then 1%Q else two (- h)))
      as (s & I%(in_words H) & S & E).
    + unfold least. destruct (a <=? _) eqn:E; [left | right]; split; easy || lia.
    + exists (aliasing D s). split; [|easy]. now apply in_map, (in_of_size H).
Qed.

Lemma A_is k : (A D k == bit (0 =? k) + bit (a =? k) + bit (b =? k) + bit (c =? k))%Q.
Proof.
  destruct (H) as [_ _ (j & E & S)]. pose proof (runs_positive_Q H). rewrite (A_squares H).
  specialize (S (fun l x => if (l =? k)%Q then x * x else 0)). cbv beta in S.
  erewrite sum_ext; [rewrite S|]; cbv beta.
  - set (n := Z.b2z (inject_Z 0 =? k)%Q + Z.b2z (a =? k)%Q + Z.b2z (b =? k)%Q + Z.b2z (c =? k)%Q).
    replace (_ + _ + _) with (n * (len D * len D)).
    + unfold n. rewrite !inject_Z_mult, !inject_Z_plus, !bit_Z. change (inject_Z 0) with 0%Q.
      field. lra.
    + unfold n. rewrite <- E.
      destruct (inject_Z 0 =? k)%Q, (a =? k)%Q, (b =? k)%Q, (c =? k)%Q; simpl Z.b2z; ring.
  - intros l. now destruct (l =? k)%Q.
  - intros. now rewrite Z.abs_square.
Qed.

Lemma regular_is : regular D = (h =? 0).
Proof.
  apply eq_true_iff_eq. unfold regular. rewrite forallb_forall, Z.eqb_eq.
  setoid_rewrite Qeq_bool_iff. split.
  - intros R. destruct (class_word b (two (- h))) as (s & ?%R & _ & ?); auto.
    destruct (positive_lengths _ _ _ _ _ _ H) as (_ & _ & _ & ?).
    destruct (Z.eq_dec h 0); [easy|]. assert (two (- h) < 1)%Q by (apply (two_lt _ 0); lia). lra.
  - intros E s [[_ ->] | [_ ->]]%word_class; now rewrite ?E.
Qed.

Lemma below_complete l : l = a \/ (l = b \/ l = c) /\ h = 0 -> projectivity D < l.
Proof.
  intros C. destruct (class_word l 1) as (s & I%(in_words H) & <- & E).
  { destruct C as [|[? ->]]; auto. }
  apply (complete_word H); try easy. apply inject_Z_injective. pose proof (runs_positive_Q H).
  rewrite <- (Qmult_1_l (len D)), <- E. unfold aliasing. field. lra.
Qed.
End Classes.
