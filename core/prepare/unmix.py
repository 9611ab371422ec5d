"""Fully constrained least squares: abundances that are at least 0 and sum to 1, exactly."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.errors import InputError
from ..runtime.products import product
from ..tile import Array

_MOST_TO_ENUMERATE = 5
_PIECE_VALUES = 1 << 15


class Unmixer:
    """Fully constrained least squares (Heinz and Chang 2001), solved exactly.

    For each pixel x it minimises ‖x − Ea‖² over the abundances a ≥ 0 with Σa = 1.

    Parameters
    ----------
    spectra : (endmembers, bands) array
        The endmembers E, in the image's units.
    classes : (endmembers,) array of int, optional
        Each endmember's class, from 0. The abundances of one class are summed.
    """

    def __init__(self, spectra: Array, classes: Array | None = None) -> None:
        spectra = np.asarray(spectra, np.float64)
        if spectra.ndim != 2 or not np.isfinite(spectra).all():
            raise InputError("Give the spectra as (endmembers, bands), without NaN.")
        classes = np.arange(len(spectra)) if classes is None else np.asarray(classes)
        self.membership = (classes == np.arange(classes.max() + 1)[:, None]).astype(np.float64)
        # The abundances sum to 1, so a common origin and scale change nothing but rounding.
        self.origin = spectra.mean(axis=0)[:, None]
        self.scale = float(np.linalg.norm(spectra.T - self.origin, axis=0).max())
        if not self.scale > 0:
            raise InputError(
                "Unmixing needs at least two different spectra. Add one for each class."
            )
        self.spectra = (spectra - self.origin.T) / self.scale
        self.gram = self.spectra @ self.spectra.T
        self.faces = _faces(self.gram) if len(spectra) <= _MOST_TO_ENUMERATE else None

    def unmix(self, image: Array) -> tuple[Array, Array]:
        """The fractions of an image, and how well they fit it.

        Parameters
        ----------
        image : (bands, rows, columns) array
            NaN for nodata.

        Returns
        -------
        fractions, rmse : (classes, rows, columns) and (rows, columns) arrays
            The RMSE is that of x − Ea over the bands.
        """
        if len(image) != len(self.origin):
            raise InputError(
                "The spectra have {count} bands, and the image has {bands}. Give the image as "
                "(bands, rows, columns).",
                count=len(self.origin),
                bands=len(image),
            )
        pixels = image.reshape(len(image), -1)
        fractions = np.empty((len(self.membership), pixels.shape[1]), np.float32)
        rmse = np.empty(pixels.shape[1], np.float32)
        step = max(128, _PIECE_VALUES // max(len(self.gram), len(image)))
        for start in range(0, len(rmse), step):
            check_cancelled()
            piece = slice(start, start + step)
            observed = pixels[:, piece] - self.origin
            squares = np.einsum("bp,bp->p", observed, observed) / self.scale**2
            missing = ~np.isfinite(squares)
            observed[:, missing] = 0
            products = product(self.spectra / self.scale, observed)
            if self.faces is None:
                abundances = _active_set(self.gram, products.T).T
            else:
                abundances = _best_face(self.faces, products)
            abundances[:, missing] = np.nan
            gradient = product(self.gram, abundances) - 2 * products
            squares += np.einsum("kp,kp->p", abundances, gradient)
            fractions[:, piece] = product(self.membership, abundances)
            rmse[piece] = np.sqrt(np.maximum(squares, 0) / len(image)) * self.scale
        return fractions.reshape(-1, *image.shape[1:]), rmse.reshape(image.shape[1:])

    def unmix_with_sums(self, image: Array) -> tuple[Array, Array, Array]:
        """`unmix`, and (2, bands) sums of the pixels and their squares, about a fixed origin."""
        fractions, rmse = self.unmix(image)
        pixels = image[:, ~np.isnan(rmse)] - self.origin
        return (
            fractions,
            rmse,
            np.array([pixels.sum(axis=1), np.einsum("bp,bp->b", pixels, pixels)]),
        )


def _faces(gram: Array) -> tuple[Array, Array]:
    """For each set of endmembers, the affine map from products to the optimality conditions.

    Members' rows give their abundances, and the others' their Lagrange multipliers. The set
    on which none is negative is the solution.
    """
    count, maps, memberships = len(gram), [], []
    bordered = np.pad(gram, (0, 1), constant_values=1)
    bordered[-1, -1] = 0
    for size in range(1, count + 1):
        for members in combinations(range(count), size):
            kept = np.ix_([*members, count], [*members, count])
            if np.linalg.cond(bordered[kept]) < 1e11:
                solution = np.zeros_like(bordered)
                solution[kept] = np.linalg.inv(bordered[kept])
                member = np.isin(np.arange(count), members)
                multipliers = bordered @ solution - np.eye(count + 1)
                maps.append(np.where(member[:, None], solution[:-1], multipliers[:-1]))
                memberships.append(member)
    return np.array(maps).swapaxes(0, 1), np.array(memberships).T


def _best_face(faces: tuple[Array, Array], products: Array) -> Array:
    maps, memberships = faces
    count, pixels = products.shape
    conditions = product(maps.reshape(-1, count + 1), np.vstack([products, np.ones(pixels)]))
    conditions = conditions.reshape(count, -1, pixels)
    worst = conditions.min(axis=0)
    numbers = np.arange(len(worst), dtype=np.uint8)[:, None]
    best = ((worst == worst.max(axis=0)) * numbers).max(axis=0).astype(np.intp)
    chosen = conditions.reshape(count, -1).take(best * pixels + np.arange(pixels), axis=1)
    return chosen * (memberships.take(best, axis=1) & (chosen > 0))


def _active_set(gram: Array, products: Array) -> Array:
    """Wolfe's nearest-point algorithm on all of `products`, (pixels, endmembers), at once."""
    abundances = np.zeros_like(products)
    active = np.arange(len(products))
    abundances[active, (gram.diagonal() - 2 * products).argmin(axis=1)] = 1
    for _ in range(10 * len(gram)):
        check_cancelled()
        gradient = product(abundances[active], gram) - products[active]
        gain = (gradient * abundances[active]).sum(axis=1) - gradient.min(axis=1)
        improving = gain > 1e-11 * (1 + np.abs(gradient).max(axis=1))
        active, entering = active[improving], gradient.argmin(axis=1)[improving]
        if not len(active):
            break
        members = abundances[active] > 0
        members[np.arange(len(active)), entering] = True
        pending = active
        while len(pending):
            current, goal = abundances[pending], _solve_on(members, gram, products[pending])
            blocked = members & (goal < 0)
            reach = np.where(blocked, current / np.where(blocked, current - goal, 1), 1)
            step = reach.min(axis=1, keepdims=True)
            members &= ~(blocked & (reach == step))
            abundances[pending] = np.maximum(current + step * (goal - current), 0) * members
            pending, members = pending[blocked.any(axis=1)], members[blocked.any(axis=1)]
    return abundances


def _solve_on(members: Array, gram: Array, products: Array) -> Array:
    """The least squares abundances that sum to 1 and are 0 outside `members`."""
    size = int(members.sum(axis=1).max())
    chosen = np.argsort(~members, axis=1, kind="stable")[:, :size]
    used = np.take_along_axis(members, chosen, axis=1)
    system = np.zeros((len(members), size + 1, size + 1))
    system[:, :-1, :-1] = gram[chosen[:, :, None], chosen[:, None]] * (
        used[:, :, None] & used[:, None]
    )
    system[:, range(size), range(size)] += ~used + 1e-14
    system[:, -1, :-1] = system[:, :-1, -1] = used
    targets = np.ones((len(members), size + 1, 1))
    targets[:, :-1, 0] = np.take_along_axis(products, chosen, axis=1) * used
    solution = np.zeros_like(products)
    np.put_along_axis(solution, chosen, np.linalg.solve(system, targets)[:, :-1, 0], axis=1)
    return solution
