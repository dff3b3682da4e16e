"""JupyterHub on loopback, with its own spawner of local processes. Students are numbers, not accounts."""

import os
from collections.abc import Callable
from pathlib import Path

from jupyterhub.spawner import LocalProcessSpawner
from traitlets.config import get_config

MACHINE = Path(os.environ["CLASS_MACHINE"])


class NumberedSpawner(LocalProcessSpawner):
    def user_env(self, env: dict[str, str]) -> dict[str, str]:
        return env | {"HOME": str(MACHINE / self.user.name), "USER": self.user.name, "CARGO_NET_OFFLINE": "true"}

    def make_preexec_fn(self, name: str) -> Callable[[], None]:
        def become_student() -> None:
            home = MACHINE / name
            home.mkdir(0o700)
            os.chown(home, int(name), int(name))
            os.chdir(home)
            os.setgroups([])
            os.setgid(int(name))
            os.setuid(int(name))

        return become_student


port = int(os.environ["CLASS_PORT"])
c = get_config()
c.JupyterHub.bind_url = f"http://127.0.0.1:{port}"
c.JupyterHub.hub_bind_url = f"http://127.0.0.1:{port + 1}"
c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{port + 2}"
c.JupyterHub.authenticator_class = "null"
c.JupyterHub.spawner_class = NumberedSpawner
c.JupyterHub.services = [{"name": "class", "api_token": os.environ["CLASS_TOKEN"]}]
scopes = ["admin:users", "admin:servers", "tokens"]
c.JupyterHub.load_roles = [{"name": "class", "services": ["class"], "scopes": scopes}]
c.Spawner.environment = {"PATH": f"{MACHINE}/hub/bin:/usr/bin:/bin"}
c.Spawner.start_timeout = c.Spawner.http_timeout = 600
