// What visitors get at /admin/graphiql, since a server may have no admin beside it to sign in to.
import './signIn.css';

async function signIn(form: HTMLFormElement): Promise<void> {
  const response = await fetch('../api/authorization/login', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(Object.fromEntries(new FormData(form))),
  });
  if (response.ok) return location.reload();
  const { errors } = (await response.json()) as { errors: { message: string }[] };
  throw new Error(errors[0]?.message);
}

document.addEventListener('submit', (event) => {
  event.preventDefault();
  signIn(event.target as HTMLFormElement).catch((error: Error) => {
    document.querySelector('[role=alert]')?.replaceChildren(error.message);
  });
});
