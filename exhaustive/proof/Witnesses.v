(* Concrete runs: those that meet the bounds exactly, and the one that breaks Lemma 3 without the timing rule. *)
From Rumor Require Export Runs.

Section Tools.
Context {p : params}.

Definition after (s : state) (moves : list move) := match play s moves with Some s' => s' | None => s end.

Lemma leads_after s moves : leads s (after s moves).
Proof. unfold after. destruct (play s moves) eqn:E; [now exists moves|apply leads_refl]. Qed.

Lemma plays_after s moves : (if play s moves then true else false) = true -> play s moves = Some (after s moves).
Proof. unfold after. now destruct (play s moves). Qed.

Lemma ends moves : pending (after start moves) = [] -> end_of_round (after start moves).
Proof. split; [apply leads_after|easy]. Qed.

Lemma late s u k moves : let s' := after s moves in
  pending s' = [] -> round s' = round s + k -> informer s' u = None -> ~ within s u k.
Proof. intros s' E T U W. apply (W s'); auto; [apply leads_after|lia]. Qed.

Lemma each (P : Z -> Prop) a b : Forall P (map (fun k => a + Z.of_nat k) (seq 0 (Z.to_nat (b - a)))) ->
  forall u, a <= u < b -> P u.
Proof.
  rewrite Forall_forall. intros H u ?. apply H, in_map_iff. exists (Z.to_nat (u - a)). rewrite in_seq. lia.
Qed.

Lemma everyone s : (forall u, 0 <= u < n -> informed s u) -> forall u, informed s u.
Proof. intros H u. apply (informed_same _ (u mod n)); [apply H, mod_range|apply Zmod_mod]. Qed.

End Tools.

(* Proves a conjunction of facts about concrete states and intervals by computing them. *)
Ltac compute_all :=
  lazymatch goal with
  | |- end_of_round _ => now apply ends
  | |- leads _ _ => apply leads_after
  | |- gap _ _ _ => unfold gap; compute_all
  | |- informer_is _ _ _ => eexists; split; lazy; reflexivity
  | |- _ /\ _ => split; compute_all
  | |- forall u, _ <= u < _ -> _ => refine (each _ _ _ _); repeat constructor; now lazy
  | |- _ => now lazy
  end.

(* The moves of a round, from its callers in order, each with its pick. A walker's pick is not used. *)
Definition round_of (callers : list (Z * Z)) := BeginRound :: map (fun '(v, pick) => Call v pick) callers.
Definition rounds := flat_map round_of.

Section Paper.
#[local] Instance eight : params :=
  { protocol := Reversing; n := 8; R := 1; delay := 0; random_last := true; valid := ltac:(easy) }.

Definition round1 := [(0, 0)].
Definition round2 := [(0, 0); (1, 0)].

Example observation2_tight : tight observation2.
Proof.
  exists (after start []), 2, 2. unfold observation2. do 3 (split; [compute_all|]). now apply (late _ _ _ (rounds [round1])).
Qed.

(* Node 1 has informed node 7 going backward. Node 6, which node 2 has informed, lies between it and node 5. *)
Example lemma3_tight : tight lemma3.
Proof.
  exists (after start (rounds [round1; round2; [(1, 0); (0, 0); (2, 6)]])), 5, 2. split; [compute_all|]. repeat split; try easy.
  - exists 1, (-2). compute_all.
  - now apply (late _ _ _ (round_of [(1, 0); (2, 0); (0, 0); (3, 0); (6, 0); (7, 0)])).
Qed.

Example corollary4_tight : tight corollary4.
Proof.
  exists (after start (rounds [round1; round2; [(0, 0); (1, 0); (2, 0)]])), 5, 2. split; [compute_all|]. repeat split; try easy.
  - exists 4, 3, 1, 0, (-2). do 4 (split; [compute_all|]). left. compute_all.
  - now apply (late _ _ _ (round_of [(1, 0); (2, 0); (0, 0); (3, 0); (7, 0)])).
Qed.

Example corollary5_tight : tight corollary5.
Proof.
  exists (after start (rounds [round1; [(0, 0); (1, 7)]])), 5, 3. split; [compute_all|]. repeat split; try easy.
  - exists 3, 4. compute_all.
  - now apply (late _ _ _ (rounds [[(0, 0); (1, 0); (2, 1); (7, 1)]; [(0, 0); (1, 0); (2, 0); (7, 0); (3, 1)]])).
Qed.

(* Nodes 3 to 5 and node 7 are uninformed, and node 1 goes forward from node 6. *)
Definition two_gaps := after start (rounds [round1; [(0, 0); (1, 6)]]).

Lemma two_gaps_late : ~ within two_gaps 5 2.
Proof.
  now apply (late _ _ _ (rounds [[(1, 0); (0, 0); (2, 1); (6, 1)]; [(0, 0); (1, 0); (2, 0); (6, 0); (3, 1); (7, 1)]])).
Qed.

Lemma two_gaps_informed u : informed two_gaps u <-> ~ (3 <= u mod 8 <= 5 \/ u mod 8 = 7).
Proof.
  unfold informed, informer. change n with 8. generalize (u mod 8), (mod_range u : 0 <= u mod 8 < 8).
  refine (each _ _ _ _). repeat apply Forall_cons; try apply Forall_nil; lazy; intuition congruence.
Qed.

Lemma two_gaps_gap a l : gap two_gaps a l -> a mod 8 = 3 /\ l = 3 \/ a mod 8 = 7 /\ l = 1.
Proof.
  intros (? & Left & Right & U). pose proof (U a). pose proof (U (a + 1)). pose proof (U (a + 3)). clear U.
  rewrite two_gaps_informed in *. Z.div_mod_to_equations. lia.
Qed.

Example lemma7_tight : tight lemma7.
Proof.
  exists two_gaps, 5, 3. split; [compute_all|]. repeat split; [|easy|apply two_gaps_late].
  exists 3, 1. repeat split; [exists 3, 7; compute_all|].
  intros m1 m2 (a1 & a2 & G1%two_gaps_gap & G2%two_gaps_gap & ? & I). specialize (I (a1 + 4)).
  rewrite two_gaps_informed in I. Z.div_mod_to_equations. lia.
Qed.

Example deadline_tight : tight deadline.
Proof.
  exists two_gaps, 5, 3. split; [compute_all|]. repeat split; [|easy|apply two_gaps_late].
  exists 6, 1, 6, 7, 1. do 2 (split; [compute_all|]). right. compute_all.
Qed.

Example lemma6_applies : exists s, end_of_round s /\ round s = 2 /\ shared_informer s.
Proof. exists (after start (rounds [round1; [(0, 0); (1, 1)]])). do 2 (split; [compute_all|]). exists 3, 5. compute_all. Qed.

Definition before_fastest := after start (rounds [round1; [(0, 0); (1, 5)]]).
Definition last_round := [(1, 0); (0, 0); (2, 4); (5, 7)].

Example fastest : takes 3.
Proof.
  exists before_fastest, (after before_fastest (round_of last_round)), 7. do 5 (split; [compute_all|]).
  apply everyone. compute_all.
Qed.

(* Each node picks node 1, so that node 0 informs everyone. *)
Definition slow_rounds := round1 :: [(0, 0); (1, 1)] :: map (fun v => [(0, 0); (v - 1, 0); (v, 1)]) [2; 3; 4; 5].
Definition before_slowest := after start (rounds slow_rounds).

Example slowest : takes 7.
Proof.
  exists before_slowest, (after before_slowest (round_of [(0, 0); (5, 0); (6, 1)])), 7. do 5 (split; [compute_all|]).
  apply everyone. compute_all.
Qed.

Example all_stop : exists s, end_of_round s /\ stopped s.
Proof.
  exists (after start (rounds (slow_rounds ++ [[(0, 0); (5, 0); (6, 1)]; [(0, 0); (6, 0); (7, 1)]; [(0, 0); (7, 0)]]))).
  unfold stopped. compute_all.
Qed.

Theorem Witnesses_proof : Witnesses.
Proof.
  exists eight. do 5 (split; [reflexivity|]).
  repeat apply conj; auto using observation2_tight, lemma3_tight, corollary4_tight, corollary5_tight, lemma7_tight,
    deadline_tight, lemma6_applies, all_stop; [exact fastest|exact slowest].
Qed.

End Paper.

(* The run of testdata/counterexamples/lemma3-n7-r1-timing-any.json, up to the hypothesis and then up to the deadline. *)
Definition to_hypothesis := rounds [[(0, 0)]; [(1, 2); (0, 0)]].
Definition to_deadline := rounds [[(1, 0); (2, 6); (0, 0)]; [(1, 0); (2, 0); (3, 1); (6, 1)]].

Theorem Observation3_proof : Observation3.
Proof.
  set (p := {| protocol := Reversing; n := 7; R := 1; delay := 0; random_last := false; valid := ltac:(easy) |}).
  exists p. do 5 (split; [reflexivity|]). intros H. apply (late (after start to_hypothesis) 5 2 to_deadline); [easy..|].
  apply H; [compute_all|]. split; [easy|]. exists 1, (-1). compute_all.
Qed.

(* All four nodes are informed in round 2. Each picks for the second time in round 5. *)
Theorem PicksTight_proof : PicksTight.
Proof.
  set (p := {| protocol := Reversing; n := 4; R := 2; delay := 0; random_last := true; valid := ltac:(easy) |}).
  set (all := [(0, 0); (1, 0); (2, 0); (3, 0)]).
  set (moves := rounds [round1; [(0, 0); (1, 3)]]). set (more := rounds [all; all]). set (last := round_of all).
  exists p, moves, more, last, 2, 2, (after start moves), (after start (moves ++ more)), (after start (moves ++ more ++ last)).
  unfold run_to. repeat apply conj; try apply plays_after; now lazy.
Qed.

(* Node 7 picks node 6 in round 3 and fails at once, so it informs node 5 in round 4. Node 4 is as far as node 0 can get. *)
Theorem AffectedTight_proof : AffectedTight.
Proof.
  set (p := {| protocol := Reversing; n := 10; R := 1; delay := 0; random_last := true; valid := ltac:(easy) |}).
  set (moves := rounds [round1; [(0, 0); (1, 7)]; [(0, 0); (1, 0); (2, 6); (7, 6)];
                        [(0, 0); (1, 0); (2, 0); (7, 0); (3, 7); (6, 1); (8, 2)]]).
  assert (Made : picks moves = [(0, 0); (2, 7); (3, 6); (3, 6); (4, 7); (4, 1); (4, 2)]) by reflexivity.
  exists p, moves, 4, (after start moves), 5, 4. unfold run_to, picked_in, same. rewrite Made. clear Made. change n with 10.
  do 5 (split; [reflexivity|]). split; [repeat apply conj; try apply plays_after; now lazy|].
  do 2 (split; [now lazy|]). cbn [In]. split; [|split].
  - intros t x H. repeat destruct H as [H|H]; now inversion H.
  - intros (d & x & y & H & ?). repeat destruct H as [[T <-]%pair_equal_spec|H]; [Z.div_mod_to_equations; lia..|easy].
  - intros (d & x & y & H & ?). repeat destruct H as [[T <-]%pair_equal_spec|H]; [Z.div_mod_to_equations; lia..|easy].
Qed.
