(* Programs for what a certificate's proof evaluates without splitting: counted equations, the
   least of a list, and sums and quantifiers over a range. *)
From QF Require Export Reify Ranges.
Open Scope Q_scope.

(** * Equations *)

Inductive operand := Value (x : ratio) | Away (others : list term).
Definition denotes env (o : operand) (q : Q) :=
  match o with Value x => amount env x == q | Away others => forall t, In t others -> ~ val env t == q end.
Definition exponent_of (x : ratio) : option term :=
  match fst x with
  | [(Num a, e)] => let k := (Z.log2 a - Z.log2 (Zpos (snd x)))%Z in if (a # snd x) =? two k then Some (add e (Num k)) else None
  | _ => None
  end.
Definition settled_as (b : bool) : list term := if b then [] else [Num (-1)].
(* Conditions that hold just where a equals the operand. Powers of 2 compare as their exponents do. *)
Definition equal_to (a : ratio) (o : operand) : search (list term) :=
  match o with
  | Away others => match as_term a with Some t => if any (term_eqb t) others then ret (settled_as false) else stuck | None => stuck end
  | Value b => let gap := minus a b in
      match as_term (fst gap, xH), exponent_of a, exponent_of b with
      | Some t, _, _ => ret (equation t (Num 0))
      | _, Some e, Some f => ret (equation e f)
      | _, _, _ => z <- is_nought gap;; ret (settled_as z)
      end
  end.

Lemma exponent_sound env x e : exponent_of x = Some e -> amount env x == two (val env e).
Proof.
  destruct x as [[|[[a| | | |] f] [|]] d]; try discriminate. unfold exponent_of. cbn [fst snd]. generalize (Z.log2 a - Z.log2 (Zpos d))%Z.
  intros k. destruct (_ =? _) eqn:E; intros [= <-]. apply Qeq_bool_iff in E. rewrite val_add, two_add. cbn [val]. rewrite <- E, (Qmake_Qdiv a d).
  unfold amount. cbn [added fst snd]. unfold worth. cbn [fst snd val]. now field.
Qed.
Lemma settled_holds env b : all_hold env (settled_as b) = b.
Proof. now destruct b. Qed.
Lemma finds_equal_to env a o q : denotes env o q -> finds env (equal_to a o) (fun cs => all_hold env cs = (amount env a =? q)).
Proof.
  destruct o as [b|others]; cbn [denotes equal_to]; intros D.
  - assert (G : finds env (z <- is_nought (minus a b);; ret (settled_as z)) (fun cs => all_hold env cs = (amount env a =? q))).
    { step finds_nought. intros ? ->. apply finds_ret. rewrite settled_holds. apply eq_true_iff_eq. rewrite !Qeq_bool_iff, amount_minus. split; intros; lra. }
    destruct as_term as [t|] eqn:T; [|destruct (exponent_of a) as [e|] eqn:E, (exponent_of b) as [f|] eqn:F; try apply G];
      apply finds_ret; rewrite equation_holds; apply eq_true_iff_eq; rewrite Z.eqb_eq, Qeq_bool_iff, <- D.
    + apply (as_term_sound env) in T. pose proof (amount_minus env a b) as M. rewrite <- inject_Z_injective, <- T. unfold amount at 1 in M. unfold amount at 1.
      cbn [fst snd val]. assert (P : 0 < / Zpos (snd (minus a b))) by easy. unfold Qdiv in *. change (/ 1%Z) with 1. change (inject_Z 0) with 0. split; intros; nra.
    + rewrite (exponent_sound _ _ _ E), (exponent_sound _ _ _ F). split; [now intros -> | intros].
      destruct (Z.lt_total (val env e) (val env f)) as [?%two_lt | [|?%two_lt]]; easy || lra.
  - destruct as_term as [t|] eqn:T; [|apply finds_stuck]. rewrite any_is. destruct existsb eqn:E; [apply finds_ret | apply finds_stuck].
    apply existsb_exists in E as (? & N%D & <-%term_eqb_eq). symmetry. apply not_true_iff_false. now rewrite Qeq_bool_iff, (as_term_sound env _ _ T).
Qed.

(** * The least of numbers w - 2^-t, which are ordered by w and then by t *)

Definition sum_of_terms (ts : list term) := fold_right add (Num 0) ts.
(* The least t among the pairs (w, t) with this w. No t is negative, so their sum is a harmless offer. *)
Definition least_halvings (pairs : list (term * term)) (w : term) : search term :=
  let offers := map (fun p => (snd p, equation (fst p) w)) pairs in
  q <- defined ((sum_of_terms (map snd pairs), []) :: offers);; match q with Some q => ret q | None => compared (live offers) None end.
Definition below_whole (x : ratio) : search (option (term * term)) :=
  let index := match filter (fun p => negb (is_zero (snd p))) (fst x) with
    | [] => let k := fst (flat_row (linear_part (fst x))) in constant (Qred (1 - (k mod Zpos (snd x) # snd x)))
    | powers => times (constant (-1)) (powers, snd x) end in
  match exponent_of index, as_term (plus x index) with
  | Some e, Some w => let t := sub (Num 0) e in small <- ask t;; ret (if small then Some (w, t) else None)
  | _, _ => ret None
  end.
Fixpoint distinct (pairs : list (term * term)) :=
  match pairs with
  | [] => []
  | p :: pairs => if any (fun q => term_eqb (fst p) (fst q) && term_eqb (snd p) (snd q)) pairs then distinct pairs else p :: distinct pairs
  end.
Definition least_value (xs : list ratio) : search ratio :=
  let in_turn := smallest (hd (constant 0) xs) (tl xs) in
  if as_terms xs then in_turn else shapes <- each below_whole xs;;
  if negb (all (fun s : option (term * term) => if s then true else false) shapes) then in_turn else
  let pairs := distinct (flat_map (fun s => match s with Some p => [p] | None => [] end) shapes) in
  w <- least_of (unconditional (map fst pairs));; t <- least_halvings pairs w;;
  ret (minus (integer w) (power_of_two (sub (Num 0) t))).

Lemma val_sum env ts : val env (sum_of_terms ts) = sum (val env) ts.
Proof. induction ts; [easy|]. cbn [sum_of_terms fold_right]. rewrite val_add, sum_cons. now apply f_equal. Qed.
Lemma finds_halvings env pairs w : (forall p, In p pairs -> 0 <= val env (snd p))%Z -> In (val env w) (map (val env) (map fst pairs)) ->
  finds env (least_halvings pairs w) (fun t => is_least (fun p => val env (snd p)) (fun p => val env (fst p) = val env w) pairs (val env t)).
Proof.
  intros P W. unfold least_halvings. set (offers := map (fun p => (snd p, equation (fst p) w)) pairs).
  assert (Back : forall more t, (forall o, In o more -> val env (fst o) = sum (fun p => val env (snd p)) pairs) ->
    least_offer env (more ++ offers) t -> is_least (fun p => val env (snd p)) (fun p => val env (fst p) = val env w) pairs t).
  { intros more t More L. rewrite <- (Z.add_0_r t). apply (is_least_moved _ _ _ _ _ _ _ _ L).
    - intros p I S. exists (snd p, equation (fst p) w). cbn [fst snd]. rewrite equation_holds, Z.eqb_eq. repeat split; try easy; [|lia].
      apply in_or_app. right. now apply (in_map (fun p => (snd p, equation (fst p) w))).
    - intros o [->%More | (p & <- & I)%in_map_iff]%in_app_or S.
      + rewrite map_map in W. apply in_map_iff in W as (p & ? & I). exists p. rewrite Z.add_0_r. repeat split; try easy.
        now apply (sum_member (fun p => val env (snd p))).
      + exists p. cbn [fst snd] in *. rewrite equation_holds, Z.eqb_eq in S. repeat split; easy || lia. }
  step finds_defined. intros [q|] D.
  - apply finds_ret, (Back [(sum_of_terms (map snd pairs), [])]); [|now apply D]. intros o [<- | []]. cbn [fst]. now rewrite val_sum, sum_map.
  - eapply finds_weaken; [apply finds_compared|]. intros t L%live_least. now apply (Back []).
Qed.
Lemma in_distinct p pairs : In p (distinct pairs) <-> In p pairs.
Proof.
  induction pairs as [|[w t] l IH]; [easy|]. cbn [distinct]. rewrite any_is. destruct existsb eqn:E; cbn [In]; [|tauto].
  apply existsb_exists in E as ([] & ? & [A%term_eqb_eq B%term_eqb_eq]%andb_true_iff). cbn [fst snd] in *. subst. rewrite IH. intuition (subst; auto).
Qed.
Lemma Forall2_both {X Y} (R : X -> Y -> Prop) xs ys : Forall2 R xs ys ->
  (forall x, In x xs -> exists y, In y ys /\ R x y) /\ forall y, In y ys -> exists x, In x xs /\ R x y.
Proof.
  induction 1 as [|x y ? ? ? _ [A B]]; [easy|]. split; [intros ? [<- | (? & ? & ?)%A] | intros ? [<- | (? & ? & ?)%B]]; simpl; eauto.
Qed.
Lemma finds_least_value env xs : finds env (least_value xs) (fun y => amount env y == minimum (map (amount env) xs)).
Proof.
  assert (G : finds env (smallest (hd (constant 0) xs) (tl xs)) (fun y => amount env y == minimum (map (amount env) xs))).
  { eapply finds_weaken; [apply finds_smallest|]. intros y ->. now destruct xs. }
  unfold least_value. destruct as_terms; [easy|]. eapply finds_bind.
  { apply (finds_each _ _ (fun x s => forall p, s = Some p -> (0 <= val env (snd p))%Z /\ amount env x == val env (fst p) - two (- val env (snd p)))).
    intros x _. unfold below_whole. set (index := match filter _ _ with [] => _ | _ => _ end). clearbody index.
    destruct (exponent_of index) as [e|] eqn:E, (as_term (plus x index)) as [w|] eqn:W; try now apply finds_ret.
    pose proof (val_sub env (Num 0) e) as Opposite. set (t := sub (Num 0) e) in *. clearbody t.
    step finds_ask. intros [] S; apply finds_ret; intros p [= <-]. split; [easy|]. cbn [fst snd].
    rewrite Opposite, <- (as_term_sound _ _ _ W), amount_plus, (exponent_sound _ _ _ E). replace (- (val env (Num 0) - val env e))%Z with (val env e) by (simpl; lia). ring. }
  intros shapes [Down Up]%Forall2_both. destruct all eqn:All; [cbn [negb] | easy]. rewrite all_is, forallb_forall in All. clear G.
  set (pairs := distinct _). assert (I : forall p, In p pairs <-> In (Some p) shapes).
  { intros. unfold pairs. rewrite in_distinct, in_flat_map. split; [intros ([q|] & ? & Q); [now destruct Q as [<- | []] | easy] | exists (Some p); simpl; auto]. }
  clearbody pairs. step finds_least. intros w [W Least]%unconditional_least.
  eapply finds_bind; [apply finds_halvings; [intros p (? & _ & S)%I%Up; now apply S | easy]|]. intros t [(p & P & E & T) L].
  apply finds_ret. rewrite amount_minus, amount_integer, amount_power_of_two, val_sub. change (val env (Num 0) - val env t)%Z with (- val env t)%Z.
  destruct (Up _ (proj1 (I p) P)) as (x & X & S). destruct (S p eq_refl) as [_ Sx]. destruct xs as [|x0 xs]; [easy|]. symmetry.
  apply minimum_is; change (hd _ _ :: _) with (map (amount env) (x0 :: xs)).
  - apply Exists_exists. exists (amount env x). split; [now apply in_map | now rewrite Sx, E, T].
  - apply Forall_forall. intros ? (y & <- & ([q|] & Q & Sy)%Down)%in_map_iff; [|now apply All in Q]. destruct (Sy q eq_refl) as [? ->]. apply I in Q.
    specialize (Least _ (in_map fst _ _ Q)). destruct (Z.eq_dec (val env (fst q)) (val env w)) as [Same|].
    + specialize (L q Q Same). cbv beta in L. rewrite Same. assert (two (- val env (snd q)) <= two (- val env t)) by (apply two_le; lia). lra.
    + assert (Step : (val env w + 1 <= val env (fst q))%Z) by lia. rewrite Zle_Qle, inject_Z_plus in Step. change (inject_Z 1) with 1 in Step.
      pose proof (two_positive (- val env t)). assert (two (- val env (snd q)) <= 1) by (apply (two_le _ 0); lia). lra.
Qed.

(** * The programs *)

Definition Operand (x : expr) : program operand := fun ts => a <- x ts;; ret (Value a).
Definition Bound (i : nat) : program operand := fun ts =>
  match nth_error ts i with Some (Exactly t) => ret (Value (integer t)) | Some (Apart others) => ret (Away others) | None => stuck end.
Notation conditions := (program (list term)).
Definition Equation (x : expr) (y : program operand) : conditions := fun ts => a <- x ts;; o <- y ts;; equal_to a o.
Definition Together (p q : conditions) : conditions := fun ts => a <- p ts;; if any never a then ret a else b <- q ts;; ret (a ++ b).
Definition When (c : test) : conditions := fun ts => b <- c ts;; ret (settled_as b).
Definition Holding (p : conditions) : test := fun ts => a <- p ts;; every ask a.
Definition Indicator (p : conditions) : expr := fun ts => a <- p ts;; t <- indicator a;; ret (integer t).
Definition Whole (x : expr) : program term := fun ts => a <- x ts;; floor_term a.

Notation items := (program (list ratio)).
Definition Nil : items := fun _ => ret [].
Definition Cons (x : expr) (l : items) : items := fun ts => a <- x ts;; r <- l ts;; ret (a :: r).
Definition Mapped {X} (l : list X) (p : X -> test) (f : X -> expr) : items := fun ts =>
  r <- each (fun k => b <- p k ts;; if b then a <- f k ts;; ret [a] else ret []) l;; ret (concat r).
Definition Negated (l : items) : items := fun ts => r <- l ts;; ret (map (times (constant (-1))) r).
Definition Total (l : items) : expr := fun ts => r <- l ts;; ret (fold_right plus (constant 0) r).
Definition Minimum (l : items) : expr := fun ts => r <- l ts;; least_value r.
Definition Every {X} (l : list X) (p : X -> test) : test := fun ts => every (fun k => p k ts) l.

(* Where the ends of a range are unknown, the body must be idle away from some places. *)
Definition within (a b k : term) := [sub k a; sub (sub b k) (Num 1)].
Definition EveryAcross (places : program (list term)) (a b : program term) (p : test) : test := fun ts =>
  a <- a ts;; b <- b ts;; ks <- places ts;; idle <- p (Apart ks :: ts);;
  if idle then every (fun k => inside <- every ask (within a b k);; if inside then p (Exactly k :: ts) else ret true) ks else stuck.
Fixpoint total_across (f : term -> search ratio) (a b : term) (ks : list term) : search ratio :=
  match ks with
  | [] => ret (constant 0)
  | k :: ks => rest <- total_across f a b ks;; inside <- every ask (within a b k);;
      fresh <- (if inside then every (fun l => same <- every ask (equation k l);; ret (negb same)) ks else ret false);;
      if fresh then x <- f k;; ret (plus x rest) else ret rest
  end.
Definition TotalAcross (places : program (list term)) (a b : program term) (f : expr) : expr := fun ts =>
  a <- a ts;; b <- b ts;; ks <- places ts;; idle <- (x <- f (Apart ks :: ts);; is_nought x);;
  if idle then total_across (fun k => f (Exactly k :: ts)) a b ks else stuck.

Lemma within_holds env a b k : all_hold env (within a b k) = in_span (val env a) (val env b) (val env k).
Proof. unfold all_hold, in_span. cbn [within forallb]. rewrite !val_sub. cbn [val]. apply eq_true_iff_eq. rewrite !andb_true_iff, !Z.leb_le, Z.ltb_lt. lia. Qed.
(* One run speaks for every k that is apart from the places. *)
Lemma finds_idle env (m : search bool) (f : Z -> bool) places a b : (forall k, ~ In k places -> finds env m (fun x => x = f k)) ->
  finds env m (fun x => x = true -> forall k, In k (range a b) -> listed k places || f k = true).
Proof.
  intros F. destruct (find (fun k => negb (listed k places || f k)) (range a b)) as [k|] eqn:E.
  - apply find_some in E as [_ [L%not_true_iff_false N]%negb_true_iff%orb_false_iff]. rewrite listed_spec in L.
    eapply finds_weaken; [apply F, L | intros; congruence].
  - eapply finds_weaken; [apply (F (1 + sum Z.abs places)%Z)|].
    + intros I. pose proof (sum_member Z.abs places _ (fun x _ => Z.abs_nonneg x) I). lia.
    + intros _ _ _ k K. now apply negb_false_iff, (find_none _ _ E).
Qed.

Section Rules.
Variable xs : list Z.
Definition gives (m : program operand) (q : Q) := yields xs m (fun env o => denotes env o q).
Definition requires (m : conditions) (b : bool) := yields xs m (fun env cs => all_hold env cs = b).
Definition lists (m : items) (qs : list Q) := yields xs m (fun env r => Forall2 Qeq (map (amount env) r) qs).
Definition is_whole (m : program term) (z : Z) := yields xs m (fun env t => val env t = z).
Definition terminates {X} (m : program X) := yields xs m (fun _ _ => True).
Notation means := (means xs).
Notation says := (says xs).

Lemma gives_value x q : means x q -> gives (Operand x) q.
Proof. intros X env ts T. step X. intros. now apply finds_ret. Qed.
Lemma gives_bound i : gives (Bound i) (nth i xs 0%Z).
Proof.
  intros env ts T. unfold Bound. destruct nth_error as [[]|] eqn:E; try apply finds_stuck; apply (bound_to _ _ _ T) in E; apply finds_ret.
  - rewrite <- E. apply amount_integer.
  - intros t I Same. rewrite inject_Z_injective in Same. apply E. rewrite <- Same. now apply in_map.
Qed.
Lemma requires_equation x y p q : means x p -> gives y q -> requires (Equation x y) (p =? q).
Proof. intros X Y env ts T. step X. intros a A. step Y. intros o O. eapply finds_weaken; [apply finds_equal_to, O|]. intros cs ->. now rewrite A. Qed.
Lemma requires_turned m p q : requires m (q =? p) -> requires m (p =? q).
Proof. now rewrite Qeq_bool_comm. Qed.
Lemma requires_together m n a b : requires m a -> requires n b -> requires (Together m n) (a && b).
Proof.
  intros M N env ts T. step M. intros p <-. destruct any eqn:E; [apply finds_ret; now rewrite never_holds|].
  step N. intros q <-. apply finds_ret, forallb_app.
Qed.
Lemma requires_when c b : says c b -> requires (When c) b.
Proof. intros C env ts T. step C. intros ? ->. apply finds_ret, settled_holds. Qed.
Lemma says_holding m b : requires m b -> says (Holding m) b.
Proof. intros M env ts T. step M. intros ? <-. apply finds_conditions. Qed.
Lemma means_indicator m b : requires m b -> means (Indicator m) (if b then 1 else 0).
Proof. intros M env ts T. step M. intros ? <-. step finds_indicator. intros t E. apply finds_ret. rewrite amount_integer, E. now destruct all_hold. Qed.
Lemma whole_is x (z : Z) : means x z -> is_whole (Whole x) z.
Proof. intros X env ts T. step X. intros a A. eapply finds_weaken; [apply finds_floor_term|]. intros t <-. now rewrite A, Qfloor_Z. Qed.

Lemma lists_nil : lists Nil [].
Proof. intros env ts T. apply finds_ret. constructor. Qed.
Lemma lists_cons x l q qs : means x q -> lists l qs -> lists (Cons x l) (q :: qs).
Proof. intros X L env ts T. step X. intros a A. step L. intros r R. apply finds_ret. now constructor. Qed.
Lemma lists_filtered {X} (l : list X) p f keep g : (forall k, says (p k) (keep k)) -> (forall k, means (f k) (g k)) ->
  lists (Mapped l p f) (map g (filter keep l)).
Proof.
  intros P F env ts T. eapply finds_bind.
  - apply (finds_each _ _ (fun k r => Forall2 Qeq (map (amount env) r) (if keep k then [g k] else []))). intros k _.
    step P. intros ? ->. destruct (keep k); [step F; intros|]; apply finds_ret; now repeat constructor.
  - intros r R. apply finds_ret. induction R as [|k a ? ? A _ IH]; [constructor|]. cbn [concat filter]. rewrite map_app.
    pose proof (Forall2_app A IH). now destruct (keep k).
Qed.
Lemma lists_mapped {X} (l : list X) f g : (forall k, means (f k) (g k)) -> lists (Mapped l (fun _ => Truth true) f) (map g l).
Proof.
  intros F. replace l with (filter (fun _ => true) l) at 2 by (induction l; simpl; congruence).
  apply lists_filtered; [intros; apply says_truth | easy].
Qed.
Lemma lists_negated l qs : lists l qs -> lists (Negated l) (map Qopp qs).
Proof.
  intros L env ts T. step L. intros r R. apply finds_ret. clear L. revert qs R. clear. induction r; intros qs R; inversion_clear R; constructor; auto.
  rewrite amount_times, amount_constant. lra.
Qed.
Lemma means_total l qs : lists l qs -> means (Total l) (total qs).
Proof.
  intros L env ts T. step L. intros r R. apply finds_ret. clear L. revert qs R. clear. induction r; intros qs R; inversion_clear R as [|? ? ? ? A B]; [easy|].
  cbn [fold_right total]. now rewrite amount_plus, A, (IHr _ B).
Qed.
Lemma means_minimum l qs : lists l qs -> means (Minimum l) (minimum qs).
Proof. intros L env ts T. step L. intros r R. eapply finds_weaken; [apply finds_least_value|]. intros y ->. destruct R; [easy | now apply fold_min_comp]. Qed.
Lemma says_every {X} (l : list X) p f : (forall k, says (p k) (f k)) -> says (Every l p) (forallb f l).
Proof. intros P env ts T. apply finds_every. intros. now apply P. Qed.
End Rules.

Lemma says_across xs places x y p a b f : terminates xs places -> is_whole xs x a -> is_whole xs y b ->
  (forall k, says (k :: xs) p (f k)) -> says xs (EveryAcross places x y p) (forallb f (range a b)).
Proof.
  intros Places X Y P env ts T. step X. intros lo <-. step Y. intros hi <-. step Places. intros ks _.
  eapply finds_bind; [apply (finds_idle _ _ f (map (val env) ks) (val env lo) (val env hi)); intros; apply P; now constructor|].
  intros [] Idle; [specialize (Idle eq_refl) | apply finds_stuck]. eapply finds_weaken.
  - apply (finds_every _ _ (fun k => negb (in_span (val env lo) (val env hi) (val env k)) || f (val env k))). intros k _.
    step finds_conditions. intros ? ->. rewrite within_holds. destruct in_span; [apply P; now constructor | now apply finds_ret].
  - intros ? ->. rewrite (all_sparse_within f _ _ _ Idle). unfold all_at. clear. induction ks; simpl; congruence.
Qed.
Lemma means_across xs places x y p a b f : terminates xs places -> is_whole xs x a -> is_whole xs y b ->
  (forall k, means (k :: xs) p (f k)) -> means xs (TotalAcross places x y p) (total (map f (range a b))).
Proof.
  intros Places X Y P env ts T. step X. intros lo <-. step Y. intros hi <-. step Places. intros ks _. eapply finds_bind.
  { apply (finds_idle _ _ (fun k => f k =? 0) (map (val env) ks) (val env lo) (val env hi)). intros k K.
    eapply finds_bind; [apply (P k); now constructor|]. intros z E. eapply finds_weaken; [apply finds_nought|]. intros ? ->. now rewrite E. }
  intros [] Idle; [specialize (Idle eq_refl) | apply finds_stuck].
  apply (finds_weaken _ _ (fun z => amount env z == total_at f (val env lo) (val env hi) (map (val env) ks)));
    [|intros z ->; symmetry; now apply total_sparse_within]. clear Idle.
  induction ks as [|k ks IH]; [now apply finds_ret|]. cbn [total_across map total_at]. step IH. intros rest R.
  step finds_conditions. intros ? ->. rewrite within_holds. apply (finds_bind _ _ _
    (fun x => x = in_span (val env lo) (val env hi) (val env k) && negb (listed (val env k) (map (val env) ks)))).
  - destruct in_span; [|now apply finds_ret]. eapply finds_weaken.
    + apply (finds_every _ _ (fun l => negb (val env k =? val env l)%Z)). intros. step finds_conditions. intros ? ->. apply finds_ret. now rewrite equation_holds.
    + intros ? ->. clear. induction ks as [|l ks IH]; [easy|]. cbn [forallb map listed]. now rewrite IH, negb_orb.
  - intros ? ->. destruct (_ && _); [eapply finds_bind; [apply (P (val env k)); now constructor | intros z Z]|]; apply finds_ret; cbv beta in *; rewrite ?amount_plus, ?Z, R; ring.
Qed.
