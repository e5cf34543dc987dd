import { useInsertionEffect, useMemo, useState } from 'react';
import { useHref, useLocation, useNavigate, useResolvedPath } from 'react-router-dom';
import { Cell } from '../../state/Cell.js';
import { Links } from '../../state/Links.js';

/** The admin's addresses in the router around it. It has to be called in the admin's own catch-all route. */
export function useRouterLinks(): Links {
  // The router's own path to here has a parameter such as `a%2Fb` encoded twice, so only its length is used.
  const depth = useResolvedPath('..').pathname.replace(/\/$/, '').split('/').length;
  const base = useLocation().pathname.split('/', depth).join('/');
  // All that a basename or a hash router puts in front of a path.
  const prefix = useHref('/-').slice(0, -2);
  const navigate = useNavigate();
  // Outside a data router, `navigate` is a new function on each page.
  const [latest] = useState(() => new Cell(navigate));
  useInsertionEffect(() => latest.set(navigate));
  return useMemo(
    () =>
      new Links(
        base,
        (to) => prefix + to,
        (to, options) => void latest.get()(to, options),
      ),
    [base, prefix, latest],
  );
}
