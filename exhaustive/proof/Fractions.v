(* Ranges of integers, and sums, products and powers of fractions. *)
From Coq Require Export Lqa.
From Coq Require Import FinFun Qpower.
From Rumor Require Export Ring Theorems.

Definition qsum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a rest => f a + rest)%Q 0%Q l.
Definition indicator (b : bool) : Q := if b then 1%Q else 0%Q.

Lemma in_range a b i : In i (range a b) <-> a <= i <= b.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (k & <- & K%in_seq). lia.
  - exists (Z.to_nat (i - a)). rewrite in_seq. lia.
Qed.

Lemma range_NoDup a b : NoDup (range a b).
Proof. apply Injective_map_NoDup; [intros k k'; lia|apply seq_NoDup]. Qed.

Lemma range_length a b : length (range a b) = Z.to_nat (b - a + 1).
Proof. unfold range. now rewrite map_length, seq_length. Qed.

Lemma count_range a b : count (range a b) = Z.max 0 (b - a + 1).
Proof. unfold count. rewrite range_length. lia. Qed.

Lemma range_empty a b : b < a -> range a b = [].
Proof. intros Empty. unfold range. now replace (Z.to_nat _) with O by lia. Qed.

Lemma range_last a b : a <= b -> range a b = range a (b - 1) ++ [b].
Proof.
  intros Nonempty. unfold range. replace (Z.to_nat (b - a + 1)) with (S (Z.to_nat (b - 1 - a + 1))) by lia.
  rewrite seq_S, map_app. cbn. do 2 f_equal. lia.
Qed.

Lemma NoDup_map_on {A B} (f : A -> B) l :
  NoDup l -> (forall a b, In a l -> In b l -> f a = f b -> a = b) -> NoDup (map f l).
Proof.
  induction 1 as [|a l New _ IH]; intros Injective; constructor; [|auto with datatypes].
  intros (b & Equal & B')%in_map_iff. rewrite (Injective a b) in New; auto with datatypes.
Qed.

Lemma count_cons {A} (a : A) l : count (a :: l) = count l + 1.
Proof. unfold count. cbn [length]. lia. Qed.

Lemma count_app {A} (l l' : list A) : count (l ++ l') = count l + count l'.
Proof. unfold count. rewrite app_length. lia. Qed.

Local Open Scope Q_scope.

Lemma indicator_range b : 0 <= indicator b <= 1.
Proof. destruct b; cbn; lra. Qed.

Section Sums.
Context {A : Type}.
Implicit Types (f g : A -> Q) (l : list A).

Lemma qsum_le f g l : (forall a, In a l -> f a <= g a) -> qsum f l <= qsum g l.
Proof. induction l as [|a l IH]; cbn; intros Le; [lra|]. apply Qplus_le_compat; auto. Qed.

Lemma qsum_eq f g l : (forall a, In a l -> f a == g a) -> qsum f l == qsum g l.
Proof. intros Eq. apply Qle_antisym; apply qsum_le; intros a ->%Eq; lra. Qed.

Lemma qsum_const c l : qsum (fun _ => c) l == inject_Z (count l) * c.
Proof.
  induction l as [|a l IH]; [reflexivity|].
  rewrite count_cons, inject_Z_plus. unfold qsum in *. cbn [fold_right]. rewrite IH. ring.
Qed.

Lemma qsum_add f g l : qsum (fun a => f a + g a) l == qsum f l + qsum g l.
Proof. unfold qsum. induction l; cbn [fold_right]; lra. Qed.

Lemma qsum_scale c f l : qsum (fun a => c * f a) l == c * qsum f l.
Proof. unfold qsum. induction l; cbn [fold_right]; lra. Qed.

Lemma qsum_app f l l' : qsum f (l ++ l') == qsum f l + qsum f l'.
Proof. unfold qsum. induction l; cbn [fold_right app]; lra. Qed.

Lemma qsum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= qsum f l.
Proof. intros Nonneg%qsum_le. rewrite qsum_const in Nonneg. lra. Qed.

Lemma qsum_term f l a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= qsum f l.
Proof.
  intros Nonneg (before & after & ->)%in_split. rewrite qsum_app. change (qsum f (a :: after)) with (f a + qsum f after).
  assert (0 <= qsum f before) by (apply qsum_nonneg; auto with datatypes).
  assert (0 <= qsum f after) by (apply qsum_nonneg; auto with datatypes).
  lra.
Qed.

Lemma qsum_indicator (test : A -> bool) l : qsum (fun a => indicator (test a)) l == inject_Z (count (filter test l)).
Proof.
  induction l as [|a l IH]; [reflexivity|]. unfold qsum in *. cbn [fold_right filter]. rewrite IH.
  destruct (test a); cbn [indicator]; rewrite ?count_cons, ?inject_Z_plus; ring.
Qed.

End Sums.

Lemma qsum_map {A B} (f : B -> Q) (g : A -> B) l : qsum f (map g l) = qsum (fun a => f (g a)) l.
Proof. unfold qsum. induction l; cbn; congruence. Qed.

Lemma qsum_flat_map {A B} (f : B -> Q) (g : A -> list B) l : qsum f (flat_map g l) == qsum (fun a => qsum f (g a)) l.
Proof. induction l as [|a l IH]; [reflexivity|]. cbn [flat_map]. now rewrite qsum_app, IH. Qed.

Lemma product_cons f i l : product f (i :: l) = f i * product f l.
Proof. reflexivity. Qed.

Lemma product_app f l l' : product f (l ++ l') == product f l * product f l'.
Proof. induction l as [|i l IH]; cbn [app]; [unfold product at 2; cbn; ring|]. rewrite !product_cons, IH. ring. Qed.

Lemma product_eq f g l : (forall i, In i l -> f i == g i) -> product f l == product g l.
Proof.
  induction l as [|i l IH]; intros Eq; [reflexivity|]. rewrite !product_cons, IH, (Eq i); auto with datatypes qarith.
Qed.

Lemma product_nonneg f l : (forall i, In i l -> 0 <= f i) -> 0 <= product f l.
Proof. induction l as [|i l IH]; intros Nonneg; [easy|]. apply Qmult_le_0_compat; auto with datatypes. Qed.

Lemma product_le f g l : (forall i, In i l -> 0 <= f i <= g i) -> product f l <= product g l.
Proof.
  induction l as [|i l IH]; intros Le; [easy|]. rewrite !product_cons.
  apply Qmult_le_compat_nonneg; [auto with datatypes|]. split; [|auto with datatypes].
  apply product_nonneg. intros j J. apply Le. now right.
Qed.

Lemma product_const c l : product (fun _ => c) l == c ^ count l.
Proof.
  induction l as [|i l IH]; [reflexivity|].
  rewrite product_cons, IH, count_cons, Qpower_plus' by (unfold count; lia). cbn. ring.
Qed.

Section Shares.
Context {p : params}.

Lemma n_pos_Q : 0 < inject_Z n.
Proof. change 0 with (inject_Z 0). rewrite <- Zlt_Qlt. apply n_pos. Qed.

Lemma of_n_le a b : (a <= b)%Z -> of_n a <= of_n b.
Proof.
  intros Le. apply Qmult_le_compat_r; [now rewrite <- Zle_Qle|]. apply Qlt_le_weak, Qinv_lt_0_compat, n_pos_Q.
Qed.

Lemma of_n_all : of_n n == 1.
Proof. pose proof n_pos_Q. unfold of_n. field. lra. Qed.

Lemma of_n_add a b : of_n (a + b) == of_n a + of_n b.
Proof. unfold of_n, Qdiv. rewrite inject_Z_plus. ring. Qed.

Lemma of_n_range a : (0 <= a <= n)%Z -> 0 <= of_n a <= 1.
Proof.
  intros [Low%of_n_le High%of_n_le]. rewrite of_n_all in High.
  assert (Zero : of_n 0 == 0) by apply Qmult_0_l. lra.
Qed.

Lemma count_nodes : count nodes = n.
Proof. pose proof n_pos. unfold count, nodes. rewrite map_length, seq_length. lia. Qed.

End Shares.
