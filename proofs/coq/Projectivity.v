(* The projectivity of a design of two added columns, as a program on its class. *)
From QF Require Export Formulas.
From QF Require Import Gaps.
From Coq Require Import ZifyBool.
Open Scope Z_scope.

(* Coq's machine works out a cofixpoint when it is first needed, and then remembers it. *)
CoInductive delayed (X : Type) := Now (x : X).
#[local] Set Warnings "-non-recursive".
CoFixpoint delay {X} (f : unit -> X) : delayed X := Now X (f tt).
Definition force {X} (d : delayed X) := let (x) := d in x.
Definition gaps_by_span (m : marking) := map (fun span => (span, delay (fun _ => gaps_in (marks m) span))) groups.
Definition remembered := map (fun m => (m, gaps_by_span m)) (flat_map (fun halved => flat_map (unsigned_markings halved) [false; true]) [false; true]).
Definition gaps_of m := match find (fun p => same_marking (fst p) m) remembered with Some p => snd p | None => gaps_by_span m end.

Definition offer_of ps (g : gap) : offer := let number set := number_in (fun h => set (vec_of h)) [] ps in
  (add (multiple 2 (number (outside (free g)))) (Num (at_marks g - len (halved g))),
   map (fun u => sub (number (near (free g) u)) (Num (count (near (free g) u) (halved g)))) (halved g)).
Definition projectivity_term (m : marking) ps : search term :=
  busy <- occupied ps;;
  spans <- select (fun p => strays <- has busy [] ps (fun h => outside (fst p) (vec_of h));; ret (negb strays)) (gaps_of m);;
  match find (fun p => all (fun q => is_within (fst p) (fst q)) spans) spans with
  | Some p => match force (snd p) with Some gaps => q <- least_of (map (offer_of ps) gaps);; ret (sub q (Num 1)) | None => stuck end
  | None => stuck
  end.
Definition Projectivity (K : class_program) : expr := fun ts => p <- K ts;; t <- projectivity_term (fst p) (snd p);; ret (integer t).
Definition MoreProjectivity (R D : class_program) := If (AtMost (Projectivity R) (Projectivity D)) (Truth false) (Truth true).

#[local] Strategy 1000 [remembered gaps_in groups find select].
Lemma gaps_of_is m : gaps_of m = gaps_by_span m.
Proof.
  unfold gaps_of. destruct find as [p|] eqn:F; [|easy]. apply find_some in F as [I <-%same_marking_eq]. unfold remembered in I.
  now apply in_map_iff in I as (? & <- & _).
Qed.
Lemma even_of_vec (set : vec -> bool) : (forall z, set (opp2 z) = set z) -> even_set (fun h => set (vec_of h)).
Proof. intros E h. rewrite <- (E (vec_of h)). now destruct h as [|? [|]]. Qed.
Lemma outside_even G : is_group G = true -> even_set (fun h => outside G (vec_of h)).
Proof. intros. apply even_of_vec. intros. unfold outside. now rewrite group_even. Qed.

Lemma finds_projectivity env m ps H D : in_class m H D -> counts env ps H -> finds env (projectivity_term m ps) (fun t => val env t = projectivity D).
Proof.
  intros [Des _] C. unfold projectivity_term. step (finds_occupied env ps H). intros busy B. rewrite gaps_of_is.
  assert (Entry : forall p, In p (gaps_by_span m) -> is_group (fst p) = true /\ force (snd p) = gaps_in (marks m) (fst p)).
  { intros p (G & <- & ?%listed_group)%in_map_iff. split; [easy | reflexivity]. }
  eapply finds_bind; [apply (finds_select _ _ (fun p => negb (existsb (fun h => outside (fst p) (vec_of h)) H)))|].
  { intros p [Gr _]%Entry. eapply finds_bind; [apply finds_has; eauto using outside_even|]. intros ? ->. now apply finds_ret. }
  intros spans Spans. assert (Holds : forall p, In p spans <-> In p (gaps_by_span m) /\ forall h, In h (map vec_of H) -> fst p h = true).
  { intros. rewrite Spans, filter_In, negb_true_iff, <- not_true_iff_false, existsb_exists. apply and_iff_compat_l. unfold outside. split.
    - intros N ? (h & <- & I)%in_map_iff. destruct (fst p _) eqn:E; [easy|]. destruct N. exists h. now rewrite E.
    - intros A (h & I%(in_map vec_of)%A & E). now rewrite I in E. }
  clear Spans. destruct find as [p|] eqn:F; [|apply finds_stuck]. apply find_some in F as [[[Gr Forced]%Entry Contains]%Holds Smallest].
  rewrite Forced. destruct (gaps_in _ _) as [gaps|] eqn:Kept; [|apply finds_stuck]. destruct (generated_group (map vec_of H)) as (GrH & InH & LeastH).
  assert (Span : forall z, fst p z = generated (map vec_of H) z).
  { intros z. apply eq_true_iff_eq. split; [|now apply LeastH]. destruct (groups_listed _ GrH) as (G & Listed & Same). rewrite <- Same.
    rewrite all_is, forallb_forall in Smallest. apply within_spec, (Smallest (G, delay (fun _ => gaps_in (marks m) G))), Holds.
    split; [now apply (in_map (fun span => (span, delay (fun _ => gaps_in (marks m) span)))) | intros; cbn [fst]; rewrite Same; auto]. }
  step finds_least. intros q L. apply finds_ret. rewrite val_sub. symmetry. apply (projectivity_of_gaps _ _ _ _ (proj1 C) Span Kept _ _ Des).
  assert (Offer : forall g, In g gaps -> val env (fst (offer_of ps g)) = gap_size (map vec_of H) g /\ all_hold env (snd (offer_of ps g)) = is_open (map vec_of H) g).
  { intros g [G _]%(kept_real _ H _ _ Span Kept). unfold offer_of, gap_size, is_open, all_hold. cbn [fst snd]. split.
    - rewrite val_add, val_multiple, (val_number _ _ _ _ H) by auto using outside_even. unfold count. rewrite sum_map. cbn [val app]. ring.
    - generalize (halved g) at 1 3. intros T. induction (halved g) as [|u l IH]; [easy|]. cbn [map forallb]. rewrite IH, val_sub, (val_number _ _ _ _ H); [|easy|].
      + f_equal. unfold count. rewrite sum_map. cbn [val app]. lia.
      + apply even_of_vec. intros. now apply near_even. }
  rewrite <- (Z.add_0_r (val env q)). apply (is_least_moved _ _ _ _ _ _ _ _ L).
  - intros g I S. exists (offer_of ps g). destruct (Offer g I) as [-> ->]. repeat split; [now apply in_map | easy | lia].
  - intros ? (g & <- & I)%in_map_iff. destruct (Offer g I) as [-> ->]. exists g. repeat split; easy || lia.
Qed.
Lemma means_projectivity xs K D : classed xs K D -> means xs (Projectivity K) (projectivity D).
Proof. intros Class env ts T. step Class. intros p (H & ? & ?). step (finds_projectivity env (fst p) (snd p) H D). intros t <-. apply finds_ret, amount_integer. Qed.
Lemma says_more_projectivity xs K L R D : classed xs K R -> classed xs L D -> says xs (MoreProjectivity K L) (more_projectivity R D).
Proof. intros. apply (says_choose _ _ _ _ _ false true); [apply says_at_most; now apply means_projectivity | apply says_truth ..]. Qed.
