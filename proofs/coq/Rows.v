(* Systems of linear inequalities over the integers, and two ways to see that one has no solution. *)
From QF Require Export Sums.
Open Scope Z_scope.

(* A row (k, r) says that 0 <= k + r.x, where x holds the values of the atoms. *)
Notation row := (Z * list Z)%type.
Fixpoint inner_product (r x : list Z) : Z :=
  match r, x with a :: r, b :: x => a * b + inner_product r x | _, _ => 0 end.
Fixpoint plus_vector (r s : list Z) : list Z :=
  match r, s with a :: r, b :: s => a + b :: plus_vector r s | [], _ => s | _, [] => r end.
Fixpoint same_vector (r s : list Z) : bool :=
  match r, s with
  | a :: r, b :: s => if a =? b then same_vector r s else false
  | [], _ => forallb (Z.eqb 0) s
  | _, [] => forallb (Z.eqb 0) r
  end.
Definition at_point x (r : row) := fst r + inner_product (snd r) x.
Definition plus_row (r s : row) : row := (fst r + fst s, plus_vector (snd r) (snd s)).
Definition times_row k (r : row) : row := (k * fst r, map (Z.mul k) (snd r)).
Definition negation (r : row) : row := plus_row (-1, []) (times_row (-1) r).
Definition implies (r s : row) := if same_vector (snd r) (snd s) then fst r <=? fst s else false.
Definition rounded (r : row) : row :=
  if existsb (fun a => match a with 1 | -1 => true | _ => false end) (snd r) then r else
  let g := fold_right Z.gcd 0 (snd r) in
  if 1 <? g then (fst r / g, map (fun a => a / g) (snd r)) else r.
Definition keep (r : row) (rows : list row) :=
  if existsb (fun s => implies s r) ((0, []) :: rows) then rows
  else r :: filter (fun s => negb (implies r s)) rows.
Definition lead (r : row) := hd 0 (snd r).
Definition rest (r : row) : row := (fst r, tl (snd r)).
Definition cancel (p q : row) := rounded (plus_row (times_row (- lead q) (rest p)) (times_row (lead p) (rest q))).

(* The pairs of a lower and an upper bound to combine. An equation makes most of them needless. *)
Definition partners (lower upper : list row) : list (row * row) :=
  let pairs := list_prod lower upper in
  match find (fun '(p, q) => implies (plus_row p q) (0, [])) pairs with
  | Some (p, q) => list_prod [p] upper ++ list_prod lower [q]
  | None => pairs
  end.
Definition eliminate (rows : list row) : list row :=
  fold_right (fun '(p, q) => keep (cancel p q)) (map rest (filter (fun r => lead r =? 0) rows))
    (firstn 400 (partners (filter (fun r => 0 <? lead r) rows) (filter (fun r => lead r <? 0) rows))).
Fixpoint absurd (n : nat) (rows : list row) : bool :=
  if existsb (fun r => implies r (-1, [])) rows then true
  else match n with O => false | S n => absurd n (eliminate rows) end.

Definition meets x (rows : list row) := forall r, In r rows -> 0 <= at_point x r.
Lemma at_plus x r s : at_point x (plus_row r s) = at_point x r + at_point x s.
Proof.
  destruct r as [k r], s as [l s]. unfold at_point. simpl.
  enough (inner_product (plus_vector r s) x = inner_product r x + inner_product s x) by lia.
  revert s x. induction r; intros [] []; simpl; rewrite ?IHr; lia.
Qed.
Lemma at_times x k r : at_point x (times_row k r) = k * at_point x r.
Proof.
  destruct r as [l r]. unfold at_point. simpl.
  enough (inner_product (map (Z.mul k) r) x = k * inner_product r x) by lia.
  revert x. induction r; intros []; simpl; rewrite ?IHr; lia.
Qed.
Lemma at_constant x k : at_point x (k, []) = k.
Proof. apply Z.add_0_r. Qed.
Lemma implies_sound x r s : implies r s = true -> at_point x r <= at_point x s.
Proof.
  destruct r as [k r], s as [l s]. unfold implies, at_point. simpl.
  destruct (same_vector r s) eqn:E; [intros ?%Z.leb_le | easy].
  enough (inner_product r x = inner_product s x) by lia.
  assert (Z : forall r x, forallb (Z.eqb 0) r = true -> inner_product r x = 0).
  { clear. induction r as [|[]]; intros []; simpl; auto; easy. }
  revert s x E. induction r as [|a r IH]; intros [|b s] x E; [easy | now rewrite (Z _ x E) ..|].
  simpl in *. destruct (Z.eqb_spec a b), x; try easy. subst. f_equal. auto.
Qed.
Lemma rounded_sound x r : 0 <= at_point x r -> 0 <= at_point x (rounded r).
Proof.
  destruct r as [k r]. unfold rounded. simpl. destruct existsb; [easy|]. set (g := fold_right _ _ _).
  destruct (Z.ltb_spec 1 g); [|easy]. unfold at_point. simpl.
  assert (D : (g | fold_right Z.gcd 0 r)) by easy. clearbody g.
  enough (inner_product r x = inner_product (map (fun a => a / g) r) x * g) as ->.
  { intros. rewrite <- Z.div_add by lia. apply Z.div_pos; lia. }
  revert x. induction r as [|a r IH]; intros []; simpl in *; try easy.
  apply Z.gcd_divide_iff in D as [[q ->] D]. rewrite (IH D), Z.div_mul; lia.
Qed.
Lemma keep_sound x r rows : 0 <= at_point x r -> meets x rows -> meets x (keep r rows).
Proof. intros R M. unfold keep. destruct existsb; [easy|]. intros s [<- | [? _]%filter_In]; auto. Qed.
Lemma at_lead x r : at_point x r = lead r * hd 0 x + at_point (tl x) (rest r).
Proof. destruct r as [k [|a [|]]], x; unfold at_point, lead; simpl; lia. Qed.
Lemma in_partners p q lower upper : In (p, q) (partners lower upper) -> In p lower /\ In q upper.
Proof.
  unfold partners. destruct find as [[p' q']|] eqn:E; [|apply in_prod_iff].
  apply find_some in E as [?%in_prod_iff _]. rewrite in_app_iff, !in_prod_iff. simpl.
  intuition congruence.
Qed.
Lemma eliminate_sound x rows : meets x rows -> meets (tl x) (eliminate rows).
Proof.
  intros M. unfold eliminate. set (pairs := firstn _ _).
  assert (P : forall p q, In (p, q) pairs -> 0 <= at_point (tl x) (cancel p q)).
  { intros p q I. apply (or_introl (B := In (p, q) (skipn 400
      (partners (filter (fun r => 0 <? lead r) rows) (filter (fun r => lead r <? 0) rows))))) in I.
    apply in_or_app in I. unfold pairs in I. rewrite firstn_skipn in I.
    apply in_partners in I as [[P%M ?%Z.ltb_lt]%filter_In [Q%M ?%Z.ltb_lt]%filter_In].
    apply rounded_sound. rewrite at_plus, !at_times. rewrite at_lead in P, Q. nia. }
  induction pairs as [|[p q] l IH]; simpl in *; [|apply keep_sound; auto].
  intros r (s & <- & [S%M ?%Z.eqb_eq]%filter_In)%in_map_iff. rewrite at_lead in S. nia.
Qed.
Lemma absurd_sound n : forall x rows, meets x rows -> absurd n rows = false.
Proof.
  induction n; intros x rows M; cbn [absurd]; destruct existsb eqn:E; eauto using eliminate_sound;
    apply existsb_exists in E as (r & ?%M & E%(implies_sound x)); rewrite at_constant in E; lia.
Qed.

Lemma rounded_complete x r : 0 <= at_point x (rounded r) -> 0 <= at_point x r.
Proof.
  destruct r as [k r]. unfold rounded. simpl. destruct existsb; [easy|]. set (g := fold_right _ _ _).
  destruct (Z.ltb_spec 1 g); [|easy]. unfold at_point. simpl.
  assert (D : (g | fold_right Z.gcd 0 r)) by easy. clearbody g.
  enough (inner_product r x = inner_product (map (fun a => a / g) r) x * g) as ->.
  { pose proof (Z.mul_div_le k g). nia. }
  revert x. induction r as [|a r IH]; intros []; simpl in *; try easy.
  apply Z.gcd_divide_iff in D as [[q ->] D]. rewrite (IH D), Z.div_mul; lia.
Qed.
Lemma at_negation x r : at_point x (negation r) = -1 - at_point x r.
Proof. unfold negation. rewrite at_plus, at_times, at_constant. lia. Qed.
Lemma at_cut x more k r : at_point (x ++ more) (k, firstn (length x) r) = at_point x (k, r).
Proof.
  unfold at_point. cbn [fst snd]. f_equal. revert r. induction x; intros []; simpl; now rewrite ?IHx.
Qed.
Definition same_row (r s : row) := if fst r =? fst s then same_vector (snd r) (snd s) else false.
Lemma same_row_sound x r s : same_row r s = true -> at_point x r = at_point x s.
Proof.
  unfold same_row. destruct (Z.eqb_spec (fst r) (fst s)) as [E|]; [intros V | easy].
  assert (W : same_vector (snd s) (snd r) = true).
  { revert V. generalize (snd r) (snd s). intros u. induction u as [|a u IH]; intros [|b w]; try easy.
    cbn [same_vector]. rewrite (Z.eqb_sym b). destruct (a =? b); auto. }
  apply Z.le_antisymm; apply implies_sound; unfold implies; rewrite ?V, ?W, E; apply Z.leb_refl.
Qed.

(** * Where no unknown is negative *)

Definition is_natural (x : list Z) := Forall (Z.le 0) x.
Fixpoint below (r s : list Z) : bool :=
  match r, s with
  | a :: r, b :: s => if a <=? b then below r s else false
  | [], _ => forallb (Z.leb 0) s
  | _, [] => forallb (fun a => a <=? 0) r
  end.
Definition dominated (r s : row) := if fst r <=? fst s then below (snd r) (snd s) else false.
Lemma dominated_sound x r s : is_natural x -> dominated r s = true -> at_point x r <= at_point x s.
Proof.
  destruct r as [k r], s as [l s]. unfold dominated, at_point. cbn [fst snd]. intros N.
  destruct (Z.leb_spec k l); [intros B | easy]. enough (inner_product r x <= inner_product s x) by lia.
  revert r s B. induction N as [|y x ? _ IH]; intros [|a r] [|b s]; try easy; cbn [below forallb inner_product].
  - intros [?%Z.leb_le B]%andb_true_iff. specialize (IH [] s B). simpl in IH. nia.
  - intros [?%Z.leb_le B]%andb_true_iff. specialize (IH r [] ltac:(now destruct r)). simpl in IH. nia.
  - destruct (Z.leb_spec a b); [intros ?%IH; nia | easy].
Qed.

(* Farkas: a sum of the rows at these places, with these multipliers, is negative everywhere. *)
Definition contradictory (rows : list row) (multipliers : list (nat * Z)) :=
  dominated (fold_right (fun p => plus_row (times_row (Z.abs (snd p)) (nth (fst p) rows (0, [])))) (0, []) multipliers)
    (-1, []).
Lemma contradictory_sound x rows ms : is_natural x -> meets x rows -> contradictory rows ms = false.
Proof.
  intros N M. apply not_true_iff_false. intros C%(dominated_sound x _ _ N). rewrite at_constant in C.
  revert C. apply Z.nle_gt, (Z.lt_le_trans _ 0); [easy|]. induction ms as [|[i m] ms IH]; [easy|].
  cbn [fold_right fst snd]. rewrite at_plus, at_times.
  destruct (nth_in_or_default i rows (0, [])) as [?%M | ->]; [nia | rewrite at_constant; lia].
Qed.

(* The simplex method looks for the multipliers. They are checked, so it needs no proof.
   A line says that its variable, times a positive number, is a row in the other variables.
   A variable is the margin of the row at a place, or with None an unknown. *)
Notation line := (option nat * Z * row)%type.
Fixpoint replaced {X} (blank : X) (j : nat) (x : X) (l : list X) :=
  match j with O => x :: tl l | S j => hd blank l :: replaced blank j x (tl l) end.
Fixpoint first_positive (r : list Z) : option nat :=
  match r with [] => None | a :: r => if 0 <? a then Some O else option_map S (first_positive r) end.
Definition substituted (j : nat) (pivot : Z) (solved : row) (l : line) : line :=
  let '(v, d, (k, r)) := l in
  match nth j r 0 with
  | 0 => l
  | e => let s := plus_row (times_row pivot (k, replaced 0 j 0 r)) (times_row e solved) in
         let g := fold_left (fun g a => match g with 1 => 1 | _ => Z.gcd g a end) (fst s :: snd s) (pivot * d) in
         match g with 1 => (v, pivot * d, s) | _ => (v, pivot * d / g, (fst s / g, map (fun a => a / g) (snd s))) end
  end.
Fixpoint violated (before lines : list line) : option (line * list line) :=
  match lines with
  | [] => None
  | l :: lines => if fst (snd l) <? 0 then Some (l, rev_append before lines) else violated (l :: before) lines
  end.
Fixpoint pivoting (fuel : nat) (others : list (option nat)) (lines : list line) : list (nat * Z) :=
  match fuel, violated [] lines with
  | S fuel, Some ((v, d, (k, r)), lines) =>
    match first_positive r with
    | None => flat_map (fun p => match p with (Some i, m) => [(i, m)] | _ => [] end) ((v, d) :: combine others r)
    | Some j => let pivot := nth j r 0 in let solved := (- k, replaced 0 j d (map Z.opp r)) in
        pivoting fuel (replaced None j v others) (map (substituted j pivot solved) lines ++ [(nth j others None, pivot, solved)])
    end
  | _, _ => []
  end.
Definition infeasible (rows : list row) :=
  contradictory rows (pivoting 400 [] (map (fun p => (Some (fst p), 1, snd p)) (combine (seq 0 (length rows)) rows))).
