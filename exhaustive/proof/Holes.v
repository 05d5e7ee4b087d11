(* Under the timing rule, a node u that may still be uninformed in k rounds has 2k uninformed nodes near it now.
   Those from u-k to u are uninformed, by the deadline from the left. Let u+b be the first informed node on the right.
   If b < k, then by the deadline from the right its informer still goes forward, and has k-b uninformed nodes ahead.
   They begin after its trail, which has gained at most a node a round. *)
From Rumor Require Export Lemmas Prefixes.

Section Holes.
Context {p : params}.

Definition trail_at_most (longest : Z) (r : routine) :=
  match r with Forward _ anchor target => target - anchor <= longest | _ => True end.

(* A trail is no longer than the number of the round in which its node calls next. *)
Lemma short_trails s : leads start s -> forall v, trail_at_most (next_round s v) (routines s v).
Proof.
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros v. cbn. unfold set. now destruct (v =? 0).
  - intros s _ IH _ v. specialize (IH v). pose proof (next_round_begin s v) as Next. cbn [routines begin_round].
    destruct (routines s v) as [|? []| | |]; cbn [sit_out trail_at_most] in *; lia.
  - intros s v j s' Started%round_nonneg IH _ Pending%allowed_pending Called w. specialize (IH w).
    destruct (next_round_call Pending Called) as (Now & Next & Others). destruct (Z.eq_dec w v) as [->|Other].
    + destruct (c_outcome _ _ _ _ Called); turns; cbn [trail_at_most] in *; lia.
    + rewrite (Others w Other). now destruct (c_others _ _ _ _ Called w Other) as [(_ & _ & ->)|[_ ->]].
Qed.

Lemma left_of_hole s u k v : end_of_round s -> ~ within s u k -> u - k <= v <= u -> ~ informed s v.
Proof.
  intros End Late Near Informed. apply Late, (within_later _ _ (u - v)); [|lia]. apply from_left; easy.
Qed.

(* Node y is the first informed one on the right of u, and g is the length of its informer's trail. *)
Lemma right_of_hole s u k y : protocol = Reversing -> random_last = true -> end_of_round s -> ~ within s u k ->
  u < y <= u + k -> (forall v, u <= v < y -> ~ informed s v) -> informed s y ->
  exists g, 1 <= g <= round s + 1 /\ forall v, y + g <= v < u + g + k -> ~ informed s v.
Proof.
  intros Reverses Rule End Late Near Gap Informed. pose proof End as [Leads Over].
  destruct (informer s y) as [w|] eqn:Informer; [|easy].
  assert (Deadline : forall d, deadline s u d -> k < d).
  { intros d Due. apply Z.nle_gt. intros Sooner. apply Late, (within_later _ _ d); [|easy]. now apply Deadline_proof. }
  assert (Claims : claims (routines s w) y) by (apply claimant; auto; apply Gap; lia).
  pose proof (trail s Leads w) as Trail. pose proof (short_trails s Leads w) as Short.
  destruct (routines s w) as [| |i anchor target|i target|] eqn:Routine; try easy.
  - unfold next_round in Short. rewrite Over in Short. cbn in Claims, Trail, Short.
    exists (target - anchor). split; [lia|]. intros v Ahead Blocks. set (l := v - y - (target - anchor)).
    enough (k < y - u + l + 1) by lia.
    apply Deadline. exists y, i, anchor, target, l. do 2 (split; [easy|]). right.
    split; [now exists w|]. split; [lia|]. split; [relabel Blocks|easy].
  - enough (k < y - u) by lia.
    apply Deadline. exists y, i, 0, target, 0. do 2 (split; [easy|]). left. split; [now exists w|easy].
Qed.

(* If no node before u+k is informed, then b = k and the second part is empty. *)
Lemma hole_around s u k : protocol = Reversing -> random_last = true -> end_of_round s -> 1 <= k -> ~ within s u k ->
  exists b g, 1 <= b <= k /\ 1 <= g <= round s + 1 /\
    forall v, u - k <= v < u + b \/ u + b + g <= v < u + g + k -> ~ informed s v.
Proof.
  intros Reverses Rule End Ahead Late. pose proof (fun v => left_of_hole s u k v End Late) as Left.
  destruct (first_from (fun y => informed s y \/ y = u + k) (u + 1) (u + k)) as (y & Near & Stop & First);
    [intros y; destruct (informed_dec s y), (Z.eq_dec y (u + k)); tauto|lia|now right|].
  assert (Gap : forall v, u - k <= v < y -> ~ informed s v).
  { intros v Between Informed. destruct (Z.le_gt_cases v u); [apply (Left v)|apply (First v)]; auto; lia. }
  assert (Right : exists g, 1 <= g <= round s + 1 /\ forall v, y + g <= v < u + g + k -> ~ informed s v).
  { destruct Stop as [Informed| ->].
    - apply right_of_hole; auto; [lia|]. intros v Between. apply Gap. lia.
    - exists 1. pose proof (round_nonneg s (proj1 End)). split; lia. }
  destruct Right as (g & Trail & Right). exists (y - u), g. split; [lia|]. split; [easy|].
  intros v [Before|After]; [apply Gap|apply Right]; lia.
Qed.

End Holes.
