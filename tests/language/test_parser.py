import re
import shlex

import pytest
import statements
from hypothesis import given, settings
from reading import HALF, everyday, plain

from qfverify.checker.kernel.tree import same_meaning
from qfverify.checker.theory.families import Family
from qfverify.claims.loading import paper_claims
from qfverify.claims.stating import reader_of
from qfverify.errors import InputError
from qfverify.language.reader import Question
from qfverify.language.trees import is_condition as is_a_condition

EIGHTH = Family("half", 8)
LENGTHS = "for k in range(1, factors + 1)"


def rewritten(text, family=HALF):
    return everyday(text, family).text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("R = pr + 1", "resolution == projectivity + 1"),
        ("2n ≥ f_1 − 2^f_2", "2*n >= f1 - 2**f2"),
        ("A_4 ≠ A4 + A(4) + A_{4} + A₄ + A_4(D)", "A[4] != A[4] + A[4] + A[4] + A[4] + A[4]"),
        ("A_k1 + 1 ≤ A_{k_1 + 1}", "A[k1] + 1 <= A[k1 + 1]"),
        ("2ρ² = 2⁻ⁿ × f₁", "2*rho**2 == 2**-n * f1"),
        ("2n^2 > 2^{n-1} - 2^n-1", "2*n**2 > 2**(n - 1) - 2**n - 1"),
        ("(1/2)n = n(n+1)(n+2) + 2f1f2", "1/2*n == n*(n + 1)*(n + 2) + 2*f1*f2"),
        ("n/3 - 2n < +1", "n/3 - 2*n < 1"),
        ("f2 > 0 and f0 = 0 implies R > 2", "not (f2 > 0 and f0 == 0) or resolution > 2"),
        ("f2 > 0 => (f1 > 0 ⇒ regular)", "not f2 > 0 or (not f1 > 0 or regular)"),
        ("regular => n > 1 if f1 > 0 else n > 2", "not regular or (n > 1 if f1 > 0 else n > 2)"),
        ("regular if and only if f1 < 2", "regular == (f1 < 2)"),
        ("f1(f1 - 1) + f1(n - f1) > 2·2^n", "f1*(f1 - 1) + f1*(n - f1) > 2*2**n"),
        ("n in [1, 3] and branch ∈ (1, 3)", "n in (1, 3) and branch in (1, 3)"),
        (r"n in (100,200) or R < 2\frac{n}{3}", "n in (100, 200) or resolution < 2*(n/3)"),
        ("n > 1 and (regular -> f1 < 2)", "n > 1 and (not regular or f1 < 2)"),
        ("regular iff f1 + f3 <= 1", "regular == (f1 + f3 <= 1)"),
        ("if f2 > 0, then R >= 2", "not f2 > 0 or resolution >= 2"),
        ("if regular then n > 1 else n > 2", "n > 1 if regular else n > 2"),
        ("true && !regular || ¬(n <> 2)", "True and not regular or not n != 2"),
        ("Resolution =< m AND words > words[4]", "resolution <= factors and words() > words(4)"),
        ("2floor(n/2)^2 = ⌈n/3⌉", "2*(n/2//1)**2 == -(-(n/3)//1)"),
        ("branch = v or “v” = branch", "branch == 'v' or 'v' == branch"),
        ("branch in [1, v] and f1 ∉ {2}", "branch in (1, 'v') and f1 not in (2,)"),
        ("(f1, f2) in [[1, 2], (3, 4)]", "(f1, f2) in ((1, 2), (3, 4))"),
        ("n =\u0338 1", "n != 1"),
        ("n mod 3 = 1", "n % 3 == 1"),
        (r"$R(D) \ge \frac{2m}{3} - \lfloor n \rfloor$", "resolution >= 2*factors/3 - n//1"),
        ("n\u00a0>\u200b 1", "n > 1"),
    ],
)
def test_everyday_notation_means_what_stored_certificates_hold(typed, meant):
    assert same_meaning(plain(rewritten(typed)), plain(meant, 1))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("⌈R⌉ ≥ 2⌊n/3⌋ → regular", "ceil(resolution) >= 2*floor(n/3) implies regular"),
        ("max(R) ≥ max pr", "best(resolution) >= best(projectivity)"),
        ("partial_words * ρ^2 = 2", "partial_words() * rho**2 == 2"),
        ("R(f_2 = f_2 + 1) ≥ R", "resolution(f2=f2 + 1) >= resolution"),
        ("A_4(f1=f3, f3=f1) = words(4, f1=0)", "A[4](f1=f3, f3=f1) == words(4, f1=0)"),
        ("words(f2=1) > 0", "words()(f2=1) > 0"),
        ("R ≤ m?", "resolution <= factors"),
        ("for all v: R ≤ m", "resolution <= factors"),
        ("regular => R ≤ m for all n", "regular implies resolution <= factors"),
        ("exists v: n = 7 and regular", "exists(n == 7 and regular)"),
        ("Is there a design with R > 5?", "exists(resolution > 5)"),
        ("∃ v with n = 1 or n = 2 such that regular", "exists((n == 1 or n == 2) and regular)"),
        ("R > 5 for some v", "exists(resolution > 5)"),
        ("n ≡ 1 (mod 3)", "n % 3 == 1"),
        (r"n \equiv -1 \pmod{3} \lor n = 1 mod 3", "n % 3 == 2 or n % 3 == 1"),
        ("f1 ≢ f3 (mod 2) and n ≡ 4 mod 3", "(f1 - f3) % 2 != 0 and n % 3 == 1"),
        ("f1 + f3 is odd or n is not even", "(f1 + f3) % 2 == 1 or n % 2 != 0"),
        ("n even => R is an integer", "n % 2 == 0 implies resolution == floor(resolution)"),
        (r"R \notin \mathbb{Z}", "resolution != floor(resolution)"),
        ("3 divides n + 1 or 2 ∤ n or 5 | m", "(n + 1) % 3 == 0 or n % 2 != 0 or factors % 5 == 0"),
        ("n is a multiple of 3 or n is not divisible by 2", "n % 3 == 0 or n % 2 != 0"),
        ("R is at most m.", "resolution <= factors"),
        ("f1 > 0, f2 > 0", "f1 > 0 and f2 > 0"),
        ("R > 2 if regular", "regular implies resolution > 2"),
        ("R > 2 and n > 1 whenever f2 > 0", "f2 > 0 implies resolution > 2 and n > 1"),
        ("the projectivity is odd only if f2 > 0", "projectivity % 2 == 1 implies f2 > 0"),
        ("D has minimum aberration ⇒ D is not regular", "min_aberration implies not regular"),
        ("n ≡ 1 or 2 (mod 3)", "n % 3 == 1 or n % 3 == 2"),
        ("parent_R >= regular_pr", "parent_resolution >= regular_projectivity"),
        ("(n = 2t for some integer t) => f2 < t", "n % 2 == 0 implies f2 < n//2"),
        ("|f1 - f3| < 2", "abs(f1 - f3) < 2"),
        ("n = 3k + 1 => R <= 4k + 3", "n % 3 == 1 implies resolution <= 4*(n//3) + 3"),
        ("n = 3k - 1 => f2 < k", "n % 3 == 2 implies f2 < (n + 1)//3"),
        ("n = 2k + 4 => n > k", "(n % 2 == 0 and n >= 4) implies n > (n - 4)//2"),
        ("m = 2k for some integer k", "factors % 2 == 0"),
        ("floor(R)(f2=f2+1) <= ⌊R⌋", "floor(resolution)(f2=f2 + 1) <= floor(resolution)"),
        ("2(R + n)(f2 := 0) > 2(f1 = 0)", "2*(resolution + n)(f2=0) > 2*(f1 == 0)"),
        ("(A_k1)(f2=0) = A_k1(f2=0)", "(A[k1])(f2=0) == A[k1](f2=0)"),
        ("2^{n-1}f_1 > n²f2", "2**(n - 1)*f1 > n**2*f2"),
    ],
)
def test_the_wider_language(typed, meant):
    assert plain(rewritten(typed)) == plain(meant)


@pytest.mark.parametrize(
    "typed",
    [
        "sum(A_k)",
        "sum(A)",
        "Σ A_k",
        "A_1 + ... + A_m",
        r"A_1 + A_2 + \cdots + A_{m}",
        r"\sum_{k=1}^{m} A_k",
        r"\sum\limits_{k=1}^m A_{k}",
        r"\sum_k A_k",
        "sum(A_k, k=1..m)",
        "sum(A[k] for k in 1..m)",
        "sum(A_k for k = 1, ..., m)",
        "sum(A_k for k from 1 to m)",
        "sum(A_k for k ∈ {1, 2, …, m})",
        "sum(A_k for 1 ≤ k ≤ m)",
        "sum(A_k for m ≥ k > 0)",
        "A_m + ... + A_1",
        "A_m + A_{m-1} + … + A_1",
        "sum(A_k for k = m, ..., 1)",
        "sum(A_k for k = m, m - 1, ..., 1)",
        "sum(A_k for k from m to 1)",
    ],
)
def test_the_ways_to_write_a_sum(typed):
    assert plain(rewritten(f"{typed} = 3")) == plain(f"sum(A[k] {LENGTHS}) == 3")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"\sum_k kA_k = \sum_k k^2 A_k", "sum(k*A[k] @) == sum(k**2*A[k] @)"),
        (r"\sum_{k \text{ odd}} (A_k + 1) - 1 > 0", "sum(A[k] + 1 @ if k % 2 == 1) - 1 > 0"),
        ("A_1 + A_3 + ... + A_m < 3", "sum(A[k] @ if k % 2 == 1) < 3"),
        ("n = 1 => A[k] = 0 for all odd k", "n == 1 implies all(A[k] == 0 @ if k % 2 == 1)"),
        ("regular iff A_k < 2 for all k", "regular == all(A[k] < 2 @)"),
        ("A_k < 2 for all k iff regular", "all(A[k] < 2 @) == regular"),
        ("A_k > 0 => k > 1 for every k", "all(A[k] > 0 implies k > 1 @)"),
        ("if regular then A_k < 4, for all k", "regular implies all(A[k] < 4 @)"),
        ("A_k < 4 for all k and A_k > 0 for some k", "all(A[k] < 4 @) and any(A[k] > 0 @)"),
        ("A_k = 0 for all k ∉ {k1, k2}", "all(A[k] == 0 @ if k not in (k1, k2))"),
        ("∀k: A_k(f1=f3, f3=f1) ≤ 3", "all(A[k](f1=f3, f3=f1) <= 3 @)"),
        ("∀k: A_k(f2=0) ≤ 3", "all(A[k](f2=0) <= 3 for k in range(1, factors + 1 - 2*f2))"),
        ("∀k: A_k(f1=f1+1) ≤ A_k", "all(A[k](f1=f1 + 1) <= A[k] for k in range(1, factors + 3))"),
        ("sum(parent_A_k) = 3", "sum(parent_A[k] for k in range(1, 2*n + 3)) == 3"),
        ("A_k = 0 for k = 5, 3, ..., 1", "all(A[k] == 0 for k in range(1, 6) if k % 2 == 1)"),
        ("A_1 + 2A_2 + ... + mA_m = 2m", "sum(k*A[k] @) == 2*factors"),
        ("A_1 + 4A_2 + ... + m^2 A_m > 0", "sum(k**2*A[k] @) > 0"),
        ("3 - A_1^2 - ... - A_m^2 = 0", "3 - sum(A[k]**2 @) == 0"),
        ("A_1 + A_3 + A_5 + ⋯ = 2", "sum(A[k] @ if k % 2 == 1) == 2"),
        ("A_{k1-1} + ... + A_1 = 0", "sum(A[k] for k in range(1, k1 - 1 + 1)) == 0"),
        ("A_1 = A_2 = ... = A_{pr} = 0", "all(A[k] == 0 for k in range(1, projectivity + 1))"),
        ("A_1 = A_3 = ... = 0", "all(A[k] == 0 @ if k % 2 == 1)"),
        ("A_k = 0 for k ≠ k_1, k_2", "all(A[k] == 0 @ if k not in (k1, k2))"),
        (r"#{k : A_k > 0} <= \min\{k : A_k > 0\}", "sum(1 @ if A[k] > 0) <= min(k @ if A[k] > 0)"),
        (r"max(A_k) = \max_k A_k", "max(A[k] @) == max(A[k] @)"),
        ("A_5 + ... + A_m < 4", "sum(A[k] for k in range(5, factors + 1)) < 4"),
        ("A_k < 4 for k in k1..k2", "all(A[k] < 4 for k in range(k1, k2 + 1))"),
        ("if A_k > 0 then k > 1 for all k", "all(A[k] > 0 implies k > 1 @)"),
        ("there is an even k with A_k > 0", "any(A[k] > 0 @ if k % 2 == 0)"),
        ("A_k = 0 for k = 1, 2, 4", "all(A[k] == 0 for k in range(1, 5) if k in (1, 2, 4))"),
        # An empty range must not swallow what stands before it.
        ("n > 1 and A_k = 0 for k < 2", "n > 1 and all(A[k] == 0 for k in range(1, 2))"),
        ("A_k = 0 for all k < R", "all(A[k] == 0 for k in range(1, ceil(resolution)))"),
        ("A_k < 4 for k in 2..n/2", "all(A[k] < 4 for k in range(2, floor(n/2) + 1))"),
    ],
)
def test_the_reach_and_range_of_sums_and_quantifiers(typed, meant):
    assert plain(rewritten(typed)) == plain(meant.replace("@", LENGTHS))


def test_the_names_of_two_added_columns():
    typed = "R <= 8m/15 + f_{12} + f_{1,3}*f_01 + f10f20 and dropped ∈ {(1, 0), (2, 2)}"
    meant = "resolution <= 8*factors/15 + f12 + f13*f01 + f10*f20 and dropped in ((1, 0), (2, 2))"
    assert plain(rewritten(typed, EIGHTH)) == plain(meant)
    for name, names, advice in [
        ("f1", EIGHTH, "`f00` to `f33`"),
        ("resolution_bound", EIGHTH, "quarter fractions"),
        ("f12", HALF, "fraction 8 or 16"),
    ]:
        with pytest.raises(InputError, match=advice):
            rewritten(f"{name} > 0", names)


@pytest.mark.parametrize(
    ("typed", "meant", "is_condition"),
    [
        ("projectivity = ?", "projectivity", False),
        ("pr", "projectivity", False),
        ("What is the resolution?", "resolution", False),
        ("max(resolution) = ?", "best(resolution)", False),
        ("argmax resolution", "best(resolution)", False),
        ("argmax(pr)", "best(projectivity)", False),
        ("solve R == floor(R)", "resolution == floor(resolution)", True),
        ("when is branch = v?", "branch == 'v'", True),
        ("For which v is R > 4?", "resolution > 4", True),
        ("solve max_resolution", "max_resolution", True),
    ],
)
def test_a_question_gives_the_command_that_answers_it(typed, meant, is_condition):
    with pytest.raises(Question) as refusal:
        rewritten(typed)
    assert shlex.split(str(refusal.value).splitlines()[-1]) == [
        "qfverify",
        "derive",
        meant,
        "--family",
        "half",
    ]
    expression = reader_of(HALF).expression(typed)
    assert (plain(expression.text), is_a_condition(expression.tree)) == (plain(meant), is_condition)


def test_the_command_keeps_the_setting(qfverify):
    run = qfverify("conjecture", "pr = ?", "--assume", "n ≥ 2", "--family", "half", "--fraction", 8)
    command = 'qfverify derive "projectivity" --assume "n >= 2" --family half --fraction 8'
    assert (run.code, run.err.splitlines()[-1].strip()) == (2, command)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("max_resolution = ?", "best(resolution)"),
        ("max_resolution - R", "best(resolution)"),
        ("(n, f1)", "one number or one condition"),
        ("exists(regular)", "whole statement"),
        ("?", "empty"),
    ],
)
def test_what_has_no_formula(typed, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        reader_of(HALF).expression(typed)


@pytest.mark.parametrize("typed", ["exists(regular)", "regular for all v", "solve regular", "n"])
def test_an_assumption_is_a_condition_on_one_design(typed):
    with pytest.raises(InputError, match=r"^assumption, column"):
        reader_of(HALF, assume=[typed])


@pytest.mark.parametrize(
    ("typed", "column", "advice"),
    [
        ("1/2n > 0", 4, "1/(2*n)"),
        ("n < 010", 5, "zeros in front"),
        pytest.param("n < " + "9" * 5000, 5, "100 digits", id="long number"),
        ("R >= IV", 6, "in digits"),
        ("2^2n > 0", 4, "2**(2*n)"),
        ("2^-2n > 0", 5, "two ways"),
        ("2^+2n > 0", 5, "two ways"),
        ("n mod 2n = 0", 3, "`%`"),
        ("1/n(n+1) > 0", 4, "two ways"),
        ("n % f1f2 = 0", 5, "two ways"),
        ("n => 4", 3, "write `>=`"),
        ("f1 > 0 and n => 4 and f2 > 0", 14, "write `>=`"),
        ("f1 > 0 f2 > 0", 8, "`*` or `and`"),
        ("n ∈ [2, 5]", 5, "interval"),
        ("branch = [1, 3]", 10, "in (a, b)"),
        ("[n/2] = 1", 1, "floor"),
        ("f1 + f3 mod 2 = 0", 9, "`%`"),
        ("!f1 > 2", 1, "not (...)"),
        ("n! > 2", 2, "`!=`"),
        ("regular iff n > 1 implies n > 2", 19, "brackets"),
        ("resolution(n + 1) > 2", 11, "no arguments"),
        ("v = (1, 2)", 1, "frequencies"),
        ("N > 4", 1, "`runs`"),
        ("A_2n = 0", 1, "A[2*n]"),
        ("n < 1e3", 5, "10**6"),
        ("R ∉ (5, 6)", 5, "interval"),
        ("R not in [5, 6]", 10, "interval"),
        (r"R = 5\frac{1}{2}", 6, "mixed number"),
        ("R = 5(1/2)", 6, "5 + 1/2"),
        ("R = 5·5", 6, "decimal point"),
        ("n = 2–5", 6, "a range"),
        ("min(n, 1,000) < 1", 10, "commas inside"),
        ("min(n, 1,500) < 2", 9, "one number or two"),
        ("min(n,1,500) < 2", 8, "one number or two"),
        ("max(R, 5,5) > 5", 9, "one number or two"),
        ("rho > 50% n", 9, "0.5"),
        ("R ~= 5", 3, "abs(x - y)"),
        ("{R} = 1/2", 1, "fractional part"),
        ("rho(n + 1) < rho", 4, "no arguments"),
        ("A_4(n + 1) > 0", 4, "another design"),
        ("A_k1+1 = 0", 1, "subscript"),
        ("n^1/2 < n", 2, "exponent"),
        ("n²^3 > 0", 2, "which power"),
        ("-1^n < 0", 1, "(-1)**n"),
        ("n mod 3 ≠ -1", 3, "`%`"),
        ("f1 != f2 != f3", 13, "all different"),
        ("f1 > 0 == f2 > 0", 11, "one chain"),
        ("k1 >= k2 == f1 <= n", 13, "one chain"),
        ("n > 5 => n > 3 => n > 4", 16, "(p => q) and (q => r)"),
        ("n > 5 implies n > 3 and f1 > 1 implies n > 4", 32, "brackets"),
        ("regular if n > 1 else n > 2 implies n > 3", 29, "brackets"),
        ("R > 2 where f2 > 0", 7, "assumption"),
        ("R > 2 for all n > 1", 7, "assumption"),
        ("A_k = 0 for any k", 9, "two ways"),
        ("not A_k > 0 for all k", 13, "reach"),
        ("for all k: A_k < 2 iff regular", 1, "reaches"),
        ("A_k = 1 for all k > m", 17, "both ends"),
        ("k <= m for all k", 16, "both ends"),
        ("A_{2k+1} = 0 for all k", 22, "both ends"),
        ("floor(n, 2) > 0", 1, "one number"),
        ("R(f2 += 1) > R", 3, "frequencies change"),
        ("A_k = 0", 1, "sum or quantifier"),
        ("sum(f_i) = n", 5, "their sum"),
        ("sum(k) = n", 1, "runs over"),
        ("sum(A_n for n in 1..m) = 3", 9, "new letter"),
        (r"\sum_k A_k + 1 = 4", 12, "where the sum ends"),
        ("A_2 + ... + A_{2n} = 3", 7, "with its range"),
        ("n - A_1 + ... + A_m = 3", 11, "with its range"),
        ("not exists v: regular", 5, "whole statement"),
        ("for all n: exists v: regular", 12, "whole statement"),
        ("there is no design with R > m", 1, "not (...)"),
        ("max(R)(n+1) > max(R) + 1", 7, "the optimum at another n"),
        ("floor(best(R))(n - 1) > 0", 15, "the optimum at another n"),
        ("n = 1 % 3 => R > 1", 5, "congruence or a remainder"),
        ("f1 = n mod 3", 8, "`%`"),
        ("n ≡ 1", 3, "modulus"),
        ("n ≡ 1 mod 3 + 1", 13, "no place"),
        ("f1 > 0 | f2 > 0", 8, "with `and`"),
        ("(R + 1)(f2 > 0) > 0", 8, "to count a condition"),
        ("R*(f2 = f2 + 1) >= 0", 3, "no condition to count"),
        ("max(R, f2 > 0) >= R", 8, "does not restrict"),
        ("R - regular >= 0", 5, "regular_resolution"),
        ("R >= regular + 1", 6, "regular_resolution"),
        ("n/(f2 = 0) > 0", 3, "a number is needed"),
        ("(f1 > 0)(f2 = 0) + 1 > 0", 1, "a product of conditions"),
        ("n(n + 1)(f2=0) > 0", 2, "how much"),
        ("A_k = 0 for k in range(m, 1)", 18, "range is empty"),
        (r"\sum_{k=m}^{1} A_k = 0", 1, "range is empty"),
        ("A_k = 0 for all k < 1", 17, "range is empty"),
        ("A_k = 0 for odd k in 2..2", 22, "range is empty"),
        ("A_k = 0 for m + 1 < k <= max(k1, k2)", 13, "range is empty"),
        ("A_m + ... + A_5 = 0", 1, "goes up at some designs"),
        ("A_m + ... + A_3 + A_1 = 0", 7, "with its range"),
        ("A_k(f1=k) = 0 for all k", 23, "both ends"),
        ("f1, f3 >= 1", 3, "with `and`"),
        ("f1 > 0, f2 > 0 => regular", 7, "with `and`"),
        ("R if regular", 3, "p implies q"),
        ("n > 1 => R > 2 if regular", 7, "add brackets"),
        ("A_k > 0 for some k if regular", 23, "where the range ends"),
        ("A_1 + 2A_2 + ... + A_m = 3", 14, "with its range"),
        ("2A_2 + ... = 3", 8, "no one rule"),
        ("A_1 + A_2 + A_4 + ... = 3", 19, "no one rule"),
        ("f0 + ... + f3 = n", 6, "no one rule"),
        ("n = 3k + 1", 6, "unknown name `k`"),
        ("n = 2p => regular", 6, "projectivity"),
        ("n = 2k => (R - k)(f2=0) > 0", 11, "of the changed one"),
        ("R(n=n + 1) > R", 1, "at another n"),
        ("R(D') > 1", 4, "parent_resolution"),
        ("foldover(D) > 1", 1, "`analyze`"),
        ("2ρ ≤ projectivty", 6, "did you mean `projectivity`"),
        ("2ρ ≤ res", 6, "did you mean `resolution`"),
        ("2ρ ≤ j(1)", 6, "family step"),
        ("2ρ ≤ run(1)", 6, "the key `v`"),
        ("2ρ^2 ≤ 2n + min(n)", 13, "same for all"),
        ("R ≥", 3, "missing after `≥`"),
        ("R ≥ * 2", 5, "missing before"),
        ("(n > 1", 1, "never closed"),
        ("(n > 1]", 7, "needs `)`"),
        ("n.real > 1", 2, "attributes"),
        ("open(1)", 1, "unknown name `open`"),
        ("n > 1\x00", 6, r"'\x00'"),
        (" ", 1, "empty"),
        ("(" * 3000 + "n" + ")" * 3000, 100, "nested deeper"),
        ("-" * 3000 + "n = 0", 1, "nested deeper"),
        ("n" * 20_000, 10_000, "longer than"),
    ],
    ids=lambda value: str(value)[:24].encode("ascii", "replace").decode().replace("\0", ""),
)
def test_what_is_in_doubt_is_refused_at_the_column_typed(typed, column, advice):
    with pytest.raises(InputError) as refusal:
        rewritten(typed)
    message, excerpt, caret = str(refusal.value).split("\n")[:3]
    assert message.startswith(f"statement, column {column}: ")
    assert advice in message
    assert len(excerpt) <= 80
    if typed.isprintable():
        assert excerpt[caret.index("^")] == typed[column - 1]


def test_an_error_in_a_long_statement_names_its_line():
    with pytest.raises(InputError, match="line 2, column 8: unknown name `f_5`"):
        rewritten("n ≥ 1 and\n  f1 > f_5")


def test_a_name_of_another_family_says_which():
    with pytest.raises(InputError, match="family half or both"):
        rewritten("branch == 1", Family("full"))


def test_what_is_in_the_language_stays_as_written():
    for text in ("  n>=1", "n  ==\n 1.50", "branch == 'v'", "f1 <-1"):
        assert rewritten(text) == text


@settings(max_examples=60)
@given(statements.conditions("half"))
def test_a_random_statement_of_the_language_is_kept(text):
    assert rewritten(text) == text


def test_rewriting_keeps_the_meaning_of_each_of_the_papers_statements():
    for claim in paper_claims():
        names = claim.parsed.family
        typed = f"({claim.statement}) = true".replace("**", "^").replace("==", "=")
        assert plain(rewritten(typed, names)) == plain(f"({claim.statement}) == True"), claim.id
