(* What the bounds for large n share: facts on the reals, on F, and on "for large n" and "but for".
   From here on [lra] is that of the reals. *)
From Coq Require Export Reals Qreals.
From Rumor Require Export Chance.
From Coq Require Export Lra.
Local Open Scope R_scope.

(** * Reals *)

Lemma exp_le a b : a <= b -> exp a <= exp b.
Proof. intros [Less | ->]; [left; now apply exp_increasing|lra]. Qed.

Lemma ln_le a b : 0 < a -> a <= b -> ln a <= ln b.
Proof. intros Positive [Less | ->]; [left; now apply ln_increasing|lra]. Qed.

Lemma one_minus_le_exp a : 1 - a <= exp (- a).
Proof. apply exp_ineq1_le. Qed.

Lemma ln2_range : 1 / 2 < ln 2 <= 1.
Proof.
  split; [pose proof ln_lt_2; lra|].
  rewrite <- (ln_exp 1). apply ln_le; [lra|apply exp_ineq1_le].
Qed.

Lemma div_le a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof. intros Positive. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

Lemma le_div a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof. intros Positive. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

Lemma floor_exists a : exists k, IZR k <= a < IZR k + 1.
Proof. exists (up a - 1)%Z. rewrite minus_IZR. pose proof (archimed a). lra. Qed.

Lemma ceiling_range a : a <= ceiling a < a + 1.
Proof. unfold ceiling. pose proof (archimed (- a)). lra. Qed.

Lemma ceiling_exists a : exists k, a <= IZR k < a + 1.
Proof. exists (1 - up (- a))%Z. rewrite minus_IZR. apply ceiling_range. Qed.

Lemma exp_pow a k : exp a ^ k = exp (INR k * a).
Proof. rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

Lemma IZR_pow2 k : (0 <= k)%Z -> IZR (2 ^ k) = exp (IZR k * ln 2).
Proof.
  intros Nonneg. rewrite <- (Z2Nat.id k Nonneg), <- pow_IZR, <- INR_IZR_INZ, <- exp_pow.
  now rewrite exp_ln by lra.
Qed.

(** * From fractions to reals *)

Lemma Q2R_inject k : Q2R (inject_Z k) = IZR k.
Proof. unfold Q2R. cbn. field. Qed.

Lemma Q2R_one_minus q : Q2R (1 - q) = 1 - Q2R q.
Proof. now rewrite Q2R_minus, RMicromega.Q2R_1. Qed.

Lemma Q2R_power q k : (0 <= k)%Z -> Q2R (q ^ k) = Q2R q ^ Z.to_nat k.
Proof.
  intros Nonneg. rewrite RMicromega.Q2RpowerRZ by (right; lia).
  now rewrite pow_powerRZ, Z2Nat.id.
Qed.

Lemma Q2R_product f l : Q2R (product f l) = fold_right (fun i rest => Q2R (f i) * rest) 1 l.
Proof.
  unfold product. induction l as [|i l IH]; cbn [fold_right]; [apply RMicromega.Q2R_1|].
  now rewrite Q2R_mult, IH.
Qed.

(* k independent tries, each with the chance q, all fail with a chance of at most exp(-kq). *)
Lemma all_fail_le_exp q k : Q2R q <= 1 -> (0 <= k)%Z -> 0 <= Q2R ((1 - q) ^ k) <= exp (- (IZR k * Q2R q)).
Proof.
  intros Chance Nonneg. rewrite Q2R_power, Q2R_one_minus by easy.
  split; [apply pow_le; lra|].
  rewrite Ropp_mult_distr_r. rewrite <- (Z2Nat.id k Nonneg) at 2. rewrite <- INR_IZR_INZ, <- exp_pow.
  apply pow_incr. split; [lra|apply one_minus_le_exp].
Qed.

Section OneSize.
Context {p : params}.

Lemma n_ge_1 : 1 <= IZR n.
Proof. apply IZR_le. pose proof n_pos. lia. Qed.

Lemma Q2R_of_n k : Q2R (of_n k) = IZR k / IZR n.
Proof.
  unfold of_n. rewrite Q2R_div, !Q2R_inject; [easy|].
  unfold Qeq. cbn. pose proof n_pos. lia.
Qed.

(** * Logarithms of n *)

Lemma ln_n_nonneg : 0 <= ln_n.
Proof. rewrite <- ln_1. apply ln_le; [lra|apply n_ge_1]. Qed.

Lemma exp_ln_n : exp ln_n = IZR n.
Proof. apply exp_ln. pose proof n_ge_1. lra. Qed.

Lemma log2_n_range : ln_n <= log2_n <= 2 * ln_n.
Proof.
  pose proof ln2_range. pose proof ln_n_nonneg.
  split; [apply le_div|apply div_le]; nra.
Qed.

Lemma log2_floor : IZR (Z.log2 n) <= log2_n < IZR (Z.log2 n) + 1.
Proof.
  pose proof ln2_range. pose proof (Z.log2_nonneg n).
  destruct (Z.log2_spec n n_pos) as [Below%IZR_le Above%IZR_lt].
  rewrite IZR_pow2, <- exp_ln_n in Below, Above by lia. split.
  - apply le_div; [lra|]. apply Rnot_lt_le. intros Less%exp_increasing. lra.
  - apply exp_lt_inv in Above. rewrite succ_IZR in Above.
    apply Rnot_le_lt. intros More%le_div; lra.
Qed.

(** * F *)

Lemma sqrt_twice_ln_n : sqrt (2 * ln_n) = 2 * sqrt (ln_n / 2).
Proof.
  pose proof ln_n_nonneg. pose proof (sqrt_pos (ln_n / 2)). pose proof (sqrt_sqrt (ln_n / 2)).
  apply sqrt_lem_1; lra.
Qed.

(* The arithmetic mean is at least the geometric one. *)
Lemma sqrt_le_sum J : 0 < J -> sqrt (2 * ln_n) <= ln_n / (2 * J) + J.
Proof.
  intros Positive. rewrite sqrt_twice_ln_n.
  enough (2 * sqrt (ln_n / 2) - J <= ln_n / (2 * J)) by lra.
  apply le_div; [lra|].
  pose proof ln_n_nonneg. pose proof (sqrt_sqrt (ln_n / 2)). pose proof (pow2_ge_0 (sqrt (ln_n / 2) - J)). lra.
Qed.

Lemma F_le r J : 0 < J <= r -> F r <= ln_n / (2 * J) + J.
Proof.
  intros Within. unfold F. destruct (Rle_dec _ _) as [Small|_]; [|now apply sqrt_le_sum].
  assert (Product : J * r <= ln_n / 2).
  { pose proof ln_n_nonneg. rewrite <- (sqrt_sqrt (ln_n / 2)) by lra. apply Rmult_le_compat; lra. }
  assert (Difference : ln_n / (2 * J) + J - (ln_n / (2 * r) + r) = (r - J) * (ln_n / 2 - J * r) / (J * r))
    by (field; lra).
  enough (0 <= (r - J) * (ln_n / 2 - J * r) / (J * r)) by lra.
  apply le_div; [now apply Rmult_lt_0_compat; lra|]. rewrite Rmult_0_l. apply Rmult_le_pos; lra.
Qed.

Lemma F_ge_sqrt r : 0 < r -> sqrt (2 * ln_n) <= F r.
Proof. intros Positive. unfold F. destruct (Rle_dec _ _); [now apply sqrt_le_sum|lra]. Qed.

Lemma F_nonneg r : 0 < r -> 0 <= F r.
Proof. intros Root%F_ge_sqrt. pose proof (sqrt_pos (2 * ln_n)). lra. Qed.

Lemma F_le_ln_n r : 1 / 2 <= r -> F r <= ln_n + 1 / 2.
Proof. intros Half. replace ln_n with (ln_n / (2 * (1 / 2))) by field. apply F_le. lra. Qed.

(** * But for *)

Lemma but_for_weaken delta delta' (claim claim' : real -> Prop) :
  but_for delta claim -> delta <= delta' -> (forall T, claim T -> claim' T) -> but_for delta' claim'.
Proof.
  intros (q & Small & Share) Larger Implies. exists q. split; [lra|].
  apply (share_weaken _ _ _ _ Share); [|apply Qle_refl].
  intros x _ (T & Time & Fails). exists T. auto.
Qed.

(* A bound on the chance of an event is one on the failure of each claim that holds outside it. *)
Lemma but_for_event event q delta (claim : real -> Prop) :
  chance_at_most event q -> Q2R q <= delta -> (forall T, ~ claim (IZR T) -> event T) -> but_for delta claim.
Proof.
  intros Share Small Implies. exists q. split; [easy|].
  apply (share_weaken _ _ _ _ Share); [|apply Qle_refl].
  intros x _ (T & Time & Fails). exists T. auto.
Qed.

Lemma but_for_and delta delta' claim claim' :
  but_for delta claim -> but_for delta' claim' -> but_for (delta + delta') (fun T => claim T /\ claim' T).
Proof.
  intros (q & Small & Share) (q' & Small' & Share'). exists (q + q')%Q. split; [rewrite Q2R_plus; lra|].
  apply (share_weaken _ _ _ _ (share_union _ _ _ _ Share Share')); [|apply Qle_refl].
  intros x _ (T & Time & [Fails|Fails]%Classical_Prop.not_and_or); eauto.
Qed.

End OneSize.

(** * For large n *)

Lemma large_weaken (claim claim' : params -> Prop) :
  for_large_n claim -> (forall p, claim p -> claim' p) -> for_large_n claim'.
Proof. intros (N & Holds) Implies. exists N. auto. Qed.

Lemma large_and claim claim' : for_large_n claim -> for_large_n claim' -> for_large_n (fun p => claim p /\ claim' p).
Proof. intros (N & Holds) (N' & Holds'). exists (Z.max N N'). split; [apply Holds|apply Holds']; lia. Qed.

(* To prove a claim for large n, one may assume another that holds for large n. *)
Lemma large_assume (claim claim' : params -> Prop) :
  for_large_n claim -> for_large_n (fun p => claim p -> claim' p) -> for_large_n claim'.
Proof. intros Holds Implies. apply (large_weaken _ _ (large_and _ _ Holds Implies)). tauto. Qed.

Lemma large_n c : for_large_n (fun p => c <= IZR n).
Proof. destruct (ceiling_exists c) as (N & Above). exists N. intros p Large%IZR_le. lra. Qed.

Lemma large_ln_n c : for_large_n (fun p => c <= ln_n).
Proof.
  apply (large_weaken _ _ (large_n (exp c))). intros p Large.
  rewrite <- (ln_exp c). apply ln_le; [apply exp_pos|easy].
Qed.

Lemma large_sqrt_ln_n c : for_large_n (fun p => c <= sqrt ln_n).
Proof.
  apply (large_weaken _ _ (large_ln_n (Rsqr c))). intros p Large%sqrt_le_1_alt.
  rewrite sqrt_Rsqr_abs in Large. pose proof (Rle_abs c). lra.
Qed.

Lemma large_F c : for_large_n (fun p => forall r, 0 < r -> c <= F r).
Proof.
  apply (large_weaken _ _ (large_sqrt_ln_n c)). intros p Large r Root%F_ge_sqrt.
  enough (sqrt ln_n <= sqrt (2 * ln_n)) by lra.
  apply sqrt_le_1_alt. pose proof ln_n_nonneg. lra.
Qed.

(* Each multiple of a power of ln n falls below each power of n. *)
Lemma large_power a k c : 0 < c -> for_large_n (fun p => a * ln_n ^ k <= Rpower (IZR n) c).
Proof.
  intros Positive. set (b := c / INR (S k)).
  assert (Exponent : 0 < INR (S k)) by (apply lt_0_INR; lia).
  assert (Slope : 0 < b) by now apply Rdiv_lt_0_compat.
  apply (large_weaken _ _ (large_ln_n (a / b ^ S k))). intros p Large%div_le; [|now apply pow_lt].
  pose proof ln_n_nonneg as Nonneg.
  apply Rle_trans with ((b * ln_n) ^ S k).
  - rewrite Rpow_mult_distr. change (ln_n ^ S k) with (ln_n * ln_n ^ k).
    apply (Rmult_le_compat_r (ln_n ^ k)) in Large; [lra|now apply pow_le].
  - replace (Rpower (IZR n) c) with (exp (b * ln_n) ^ S k).
    + apply pow_incr. pose proof (exp_ineq1_le (b * ln_n)). split; [apply Rmult_le_pos|]; lra.
    + rewrite exp_pow. unfold Rpower, b, ln_n. f_equal. field. lra.
Qed.
