(* Sums over the nodes, which give the number of calls, the least broadcast time, and that every node stops. *)
From Coq Require Import FinFun.
From Rumor Require Export Deadlines.

Fixpoint sum (f : Z -> Z) (vs : list Z) : Z := match vs with [] => 0 | v :: rest => f v + sum f rest end.

Lemma sum_le f g vs : (forall v, In v vs -> f v <= g v) -> sum f vs <= sum g vs.
Proof. induction vs as [|v vs IH]; cbn; intros H; [easy|]. apply Z.add_le_mono; auto. Qed.

Lemma sum_eq f g vs : (forall v, In v vs -> f v = g v) -> sum f vs = sum g vs.
Proof. intros H. apply Z.le_antisymm; apply sum_le; now intros v ->%H. Qed.

Lemma sum_const c vs : sum (fun _ => c) vs = Z.of_nat (length vs) * c.
Proof. induction vs; cbn [sum length]; lia. Qed.

Lemma sum_add f g l : sum (fun i => f i + g i) l = sum f l + sum g l.
Proof. induction l; cbn [sum]; lia. Qed.

Lemma sum_scale c f vs : c * sum f vs = sum (fun v => c * f v) vs.
Proof. induction vs; cbn [sum]; lia. Qed.

Lemma sum_set f v x vs : NoDup vs -> In v vs -> sum (set f v x) vs = sum f vs + x - f v.
Proof.
  induction 1 as [|w vs N _ IH]; [easy|]. intros I. cbn. unfold set at 1. destruct (Z.eqb_spec w v) as [->|].
  - rewrite (sum_eq _ f); [lia|]. intros u ?. unfold set. now destruct (Z.eqb_spec u v) as [->|].
  - rewrite IH; [lia|now destruct I].
Qed.

Lemma sum_filter (f : Z -> bool) vs : Z.of_nat (length (filter f vs)) = sum (fun v => Z.b2z (f v)) vs.
Proof. induction vs as [|v vs IH]; [easy|]. cbn [sum filter]. destruct (f v); cbn [length Z.b2z]; lia. Qed.

Section Counting.
Context {p : params}.

Definition total (f : routine -> Z) (s : state) := sum (fun v => f (routines s v)) nodes.

Lemma nodes_set f v x : 0 <= v < n -> sum (set f v x) nodes = sum f nodes + x - f v.
Proof. intros V%in_nodes. apply sum_set; [|easy]. apply Injective_map_NoDup; [exact Nat2Z.inj|apply seq_NoDup]. Qed.

Lemma nodes_const c : sum (fun _ => c) nodes = n * c.
Proof. pose proof n_pos. unfold nodes. now rewrite sum_const, map_length, seq_length, Z2Nat.id by lia. Qed.

Lemma total_const f s c : (forall v, 0 <= v < n -> f (routines s v) = c) -> total f s = n * c.
Proof. intros H. rewrite <- nodes_const. apply sum_eq. now intros v ?%in_nodes%H. Qed.

Lemma total_start f : total f start = n * f Idle + f (Forward 1 0 1) - f Idle.
Proof.
  rewrite <- nodes_const, <- (nodes_set (fun _ => f Idle) 0) by (pose proof n_pos; lia).
  apply sum_eq. intros v _. cbn. unfold set. now destruct (v =? 0).
Qed.

Lemma total_call f {s v j s'} : leads start s -> 0 <= v < n -> called s v j s' ->
  let rest := total f s + f (routines s' v) - f (routines s v) in
  informed s j /\ total f s' = rest \/ ~ informed s j /\ total f s' = rest + f (Random 1 0) - f Idle.
Proof.
  intros L V C. cbn. unfold total. rewrite <- (nodes_set (fun v => f (routines s v))) by easy. set (g := set _ v _).
  destruct (informed_dec s j) as [I|U]; [left|right]; (split; [easy|]).
  - apply sum_eq. intros w _. unfold g, set. destruct (Z.eqb_spec w v) as [->|N]; [easy|].
    now destruct (c_others _ _ _ _ C w N) as [|[_ ->]].
  - pose proof (target_idle s j L U) as J.
    assert (D : j mod n <> v). { intros <-. pose proof (c_outcome _ _ _ _ C) as O. rewrite J in O. inversion O. }
    replace (f Idle) with (g (j mod n)) by (unfold g, set; apply Z.eqb_neq in D; now rewrite D, J).
    rewrite <- nodes_set by apply mod_range. apply sum_eq. intros w _. unfold g, set.
    destruct (Z.eqb_spec w (j mod n)), (Z.eqb_spec w v) as [|N]; try congruence;
      destruct (c_others _ _ _ _ C w N) as [(_ & ? & ->)|[[|] ->]]; easy.
Qed.

Lemma total_begin f s : (forall r, f (sit_out r) = f r) -> total f (begin_round s) = total f s.
Proof. intros H. apply sum_eq. intros. apply H. Qed.

Definition in_trial (r : routine) :=
  match r with Random i _ | Forward i _ _ | Backward i _ => 1 <= i <= R | _ => True end.

Lemma trials s : leads start s -> forall v, in_trial (routines s v).
Proof.
  pose proof valid. revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros v. cbn. unfold set. destruct (v =? 0); cbn; lia.
  - intros s _ IH _ v. specialize (IH v). cbn. now destruct (routines s v) as [|? []| | |].
  - intros s v j s' _ IH _ _ C w. specialize (IH w). destruct (Z.eq_dec w v) as [->|N].
    + destruct (c_outcome _ _ _ _ C); turns; cbn in *; lia.
    + destruct (c_others _ _ _ _ C w N) as [(_ & _ & ->)|[_ ->]]; cbn; [lia|easy].
Qed.

(* The calls still to come on a node's account: the one that informs it, and a failure for each way of each trial. *)
Definition owed (r : routine) :=
  match r with
  | Idle => ways * R + 1
  | Random i _ | Forward i _ _ => ways * (R - i + 1)
  | Backward i _ => ways * (R - i) + 1
  | Stopped => 0
  end.

Lemma owed_call {s v j s'} : leads start s -> 0 <= v < n -> called s v j s' -> total owed s' = total owed s - 1.
Proof.
  intros L V C. pose proof (trials s L v) as T.
  destruct (total_call owed L V C) as [[I ->]|[I ->]], (c_outcome _ _ _ _ C); try tauto;
    unfold owed; turns; cbn [in_trial] in T; lia.
Qed.

Lemma calls_owed s : leads start s -> calls s + total owed s = n * (ways * R + 1) - 1.
Proof.
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - rewrite total_start. cbn [owed calls start]. lia.
  - intros s _ IH _. rewrite total_begin; [easy|]. now intros [|? []| | |].
  - intros s v j s' L IH V _ C. rewrite (owed_call L V C), (c_calls _ _ _ _ C). lia.
Qed.

(* The informed nodes at most double in a round. *)
Definition knows (r : routine) := match r with Idle => 0 | _ => 1 end.

Lemma callers_at_most s : count (pending (begin_round s)) <= total knows s.
Proof.
  unfold count. cbn [pending begin_round]. rewrite sum_filter. apply sum_le. intros v _.
  now destruct (routines s v) as [|? []| | |].
Qed.

Lemma doubling s : leads start s -> 0 <= round s /\ total knows s + Z.of_nat (length (pending s)) <= 2 ^ round s.
Proof.
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - rewrite total_start. cbn. lia.
  - intros s _ [? IH] _. rewrite total_begin by now intros [|? []| | |]. cbn [round begin_round].
    rewrite Z.pow_add_r by easy. pose proof (callers_at_most s). unfold count in *. lia.
  - intros s v j s' L IH V A%allowed_pending%(remove_length_lt Z.eq_dec) C.
    rewrite (c_round _ _ _ _ C), (c_pending _ _ _ _ C).
    assert (knows (routines s' v) <= knows (routines s v)).
    { now destruct (c_outcome _ _ _ _ C); turns. }
    destruct (total_call knows L V C) as [[_ ->]|[_ ->]]; cbn [knows]; lia.
Qed.

(* The calls that a node owes, and the rounds that it has yet to sit out. *)
Definition work (r : routine) :=
  let ahead i := if i =? 1 then Z.of_nat delay else 0 in
  owed r + match r with
           | Idle => Z.of_nat delay
           | Random i wait => ahead i + Z.of_nat wait
           | Forward i _ _ | Backward i _ => ahead i
           | Stopped => 0
           end.

Lemma work_nonneg s : leads start s -> 0 <= total work s.
Proof.
  intros L. rewrite <- (Z.mul_0_r n), <- nodes_const. apply sum_le. intros v _. pose proof valid. pose proof (trials s L v) as T.
  destruct (routines s v); unfold work; cbn [owed in_trial] in *; turns; try destruct (_ =? 1); lia.
Qed.

Lemma work_call {s v j s'} : leads start s -> 0 <= v < n -> called s v j s' -> total work s' < total work s.
Proof.
  intros L V C. pose proof (trials s L v) as T.
  destruct (total_call work L V C) as [[I ->]|[I ->]], (c_outcome _ _ _ _ C); try tauto;
    unfold work, owed; turns; cbn [in_trial] in T; rewrite ?Z.eqb_refl; try lia.
  all: destruct (Z.eqb_spec i 1), (Z.eqb_spec (i + 1) 1); lia.
Qed.

Lemma work_sit_out r : work (sit_out r) <= work r.
Proof. destruct r as [|? []| | |]; unfold work; cbn [sit_out owed]; lia. Qed.

(* While a node is uninformed there is a walker. *)
Lemma idle_walker s v : leads start s -> 0 <= v < n -> routines s v = Idle -> exists w, walks (routines s w) = true.
Proof.
  intros L V E. destruct (gap_around s v) as (a & l & (? & I & _ & U) & _).
  - apply (informed_by _ _ _ (origin s L)).
  - intros I. now apply (idle s L v).
  - destruct (informer s (a - 1)) as [w|] eqn:W; [|easy].
    destruct (walker s L _ _ W) as (? & ? & ? & F & _); [apply U; lia|]. exists w. now rewrite F.
Qed.

(* In a round without a call, some node sits out or all have stopped. *)
Lemma empty_round s : leads start s -> pending (begin_round s) = [] -> stopped s \/ total work (begin_round s) < total work s.
Proof.
  intros L E. destruct (Z.lt_ge_cases (total work (begin_round s)) (total work s)) as [|No]; [now right|left].
  assert (Rest : forall v, ready (routines s v) = true -> False).
  { intros v Y. change (In v []). rewrite <- E. apply filter_In. rewrite in_nodes. split; [|easy].
    apply (idle s L). now destruct (routines s v). }
  intros v V. destruct (routines s v) as [|i [|wait]| | |] eqn:F; [| | | | |easy]; try (destruct (Rest v); now rewrite F).
  - destruct (idle_walker s v L V F) as [w W]. destruct (Rest w). now destruct (routines s w).
  - assert (H : total work (begin_round s) <= sum (set (fun v => work (routines s v)) v (work (Random i wait))) nodes).
    { apply sum_le. intros w _. unfold set. cbn [routines begin_round].
      destruct (Z.eqb_spec w v) as [->|]; [now rewrite F|apply work_sit_out]. }
    rewrite nodes_set, F in H by easy. fold (total work s) in H. unfold work in H at 3 4. cbn [owed] in H. lia.
Qed.

(* Each round takes away some work, until all have stopped. *)
Lemma winding_down s : leads start s ->
  stopped s \/ round s + total work s <= total work start + (if pending s then 0 else 1).
Proof.
  assert (Stay : forall s, stopped s -> stopped (begin_round s)) by (intros m S v V; cbn; now rewrite (S v V)).
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - right. cbn [round pending start]. lia.
  - intros s L [|IH] E; [auto|]. rewrite E in IH. cbn [round begin_round].
    assert (total work (begin_round s) <= total work s) by (apply sum_le; intros; apply work_sit_out).
    destruct (pending (begin_round s)) eqn:P; [destruct (empty_round s L P); auto|]; right; lia.
  - intros s v j s' L [S|IH] V _ C.
    + pose proof (c_outcome _ _ _ _ C) as O. rewrite (S v V) in O. inversion O.
    + right. pose proof (work_call L V C). rewrite (c_round _ _ _ _ C). destruct (pending s), (pending s'); lia.
Qed.

End Counting.

Theorem Messages_proof : Messages.
Proof. intros p s L S. rewrite <- (calls_owed s L), (total_const owed s 0); [lia|]. now intros v ->%S. Qed.

Theorem Termination_proof : Termination.
Proof.
  intros p s [L E]. repeat split.
  - intros T u. destruct (label_from 0 u) as (x & ? & S). apply (informed_same _ x); [|easy].
    apply (from_left start 0 x); auto; [split; [apply leads_refl|easy]|easy|lia|cbn [round start]; lia].
  - intros All. destruct (doubling s L) as [? D]. apply Z.log2_up_le_pow2; [apply n_pos|].
    rewrite (total_const knows s 1) in D; [lia|]. intros v V.
    assert (routines s v <> Idle) by (apply idle; auto). now destruct (routines s v).
  - intros T. destruct (winding_down s L) as [|W]; [easy|]. pose proof (work_nonneg s L).
    rewrite E, total_start in W. unfold work in W at 2 3 4. cbn [owed] in W. rewrite Z.eqb_refl in W. lia.
Qed.
