"""Open edX's own platform side of LTI, lti-consumer-xblock, as a process on loopback.

Its views, models, signals and keys are its own. Only its hooks into the rest of the LMS are
stand-ins. Run it with a folder; it prints the settings for `--lti`, as one line.
"""

import json
import sys
import time
import types
import typing

import django
import typing_extensions
import waitress
from django.conf import settings

COURSE = "course-v1:Example+Herds+2026"
BLOCK = "block-v1:Example+Herds+2026+type@lti_consumer+block@herd"
# More than one page of the roster holds.
PEOPLE = {1: "instructor", 2: "Community TA"} | dict.fromkeys(range(3, 131), "student")
gradebook, roster_pages, urlpatterns = {}, [], []


def configure(folder, url):
    vars(typing).setdefault("Self", typing_extensions.Self)  # for Python 3.10
    apps = "django.contrib.auth django.contrib.contenttypes config_models lti_consumer"
    settings.configure(
        SECRET_KEY="for a test",
        ALLOWED_HOSTS=["127.0.0.1"],
        ROOT_URLCONF=__name__,
        INSTALLED_APPS=apps.split(),
        MIDDLEWARE=["edx_django_utils.cache.middleware.RequestCacheMiddleware"],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{folder}/edx"}},
        MIGRATION_MODULES={name.rpartition(".")[2]: None for name in apps.split()},
        TEMPLATES=[
            {"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}
        ],
        USAGE_ID_PATTERN=r"(?P<usage_id>[^/]+)",
        LMS_ROOT_URL=url,
        PLATFORM_NAME="Example",
        USE_TZ=True,
    )
    django.setup()


def stand_in_for_the_lms():
    from lti_consumer.plugin import compat, views

    def members(course):
        roster_pages.append(course)
        return {
            n: {"id": n, "roles": [role], "name": f"Person {n}", "email": f"p{n}@example.edu"}
            for n, role in PEOPLE.items()
        }

    block = types.SimpleNamespace(
        display_name="Herd",
        weight=20,
        has_score=True,
        max_score=lambda: 20,
        scope_ids=types.SimpleNamespace(usage_id=BLOCK),
        is_past_due=lambda: False,
        set_user_module_score=lambda user, share, most, comment: gradebook.update(
            {user: share * most}
        ),
    )
    compat.load_enough_xblock = compat.load_block_as_user = lambda location: block
    compat.get_user_from_external_user_id = lambda id: id
    compat.get_course_members = members
    compat.merge_course_forum_roles = lambda course, members: members
    compat.batch_get_or_create_externalids = lambda users: {
        n: types.SimpleNamespace(external_user_id=f"sub-{n}") for n in PEOPLE
    }
    views.get_lti_pii_sharing_state_for_course = lambda course: True


def register():
    from django.core.management import call_command
    from django.http import HttpResponseRedirect, JsonResponse
    from django.urls import include, path
    from lti_consumer import api, data, models, utils
    from lti_consumer.lti_1p3 import key_handlers
    from opaque_keys.edx.keys import UsageKey

    call_command("migrate", run_syncdb=True, verbosity=0)
    passport = models.Lti1p3Passport.objects.create()
    config = models.LtiConfiguration.objects.create(
        version="lti_1p3",
        config_store="CONFIG_ON_DB",
        location=UsageKey.from_string(BLOCK),
        lti_1p3_passport=passport,
        lti_advantage_enable_nrps=True,
    )

    def set_up(request):
        """What an author enters in Studio, and how many seconds the platform's clock is slow."""
        slow = int(request.GET.get("slow", 0))
        key_handlers.time = types.SimpleNamespace(time=lambda: time.time() - slow)
        tool = request.GET["tool"]
        passport.refresh_from_db()
        passport.lti_1p3_tool_keyset_url = f"{tool}/lti/jwks"
        passport.save()
        config.lti_1p3_oidc_url = f"{tool}/lti/login"
        config.lti_1p3_launch_url = request.GET.get("target", f"{tool}/lti/launch?assignment=herd")
        config.lti_1p3_redirect_uris = [f"{tool}/lti/launch"]
        config.lti_advantage_ags_mode = request.GET["grades"]
        config.save()
        return JsonResponse({})

    def start(request, n):
        launch = data.Lti1p3LaunchData(
            *(n, PEOPLE[n], config.config_id, BLOCK),
            external_user_id=f"sub-{n}",
            context_id=COURSE,
            context_title="Herds",
        )
        return HttpResponseRedirect(api.get_lti_1p3_launch_start_url(launch))

    def state(request):
        return JsonResponse({"gradebook": gradebook, "roster_pages": len(roster_pages)})

    urlpatterns.extend([path("set-up", set_up), path("start/<int:n>", start), path("state", state)])
    urlpatterns.append(path("api/", include("lti_consumer.plugin.urls")))
    return {
        "issuer": utils.get_lti_api_base(),
        "client_id": str(passport.lti_1p3_client_id),
        "deployment_ids": "1",
        "auth_url": utils.get_lms_lti_launch_link(),
        "token_url": utils.get_lms_lti_access_token_link(passport.passport_id),
        "keys_url": utils.get_lms_lti_keyset_link(passport.passport_id),
        "course_id": COURSE,
    }


if __name__ == "__main__":
    from django.core.handlers.wsgi import WSGIHandler

    server = waitress.create_server(lambda *request: app(*request), host="127.0.0.1", port=0)
    configure(sys.argv[1], f"http://127.0.0.1:{server.effective_port}")
    stand_in_for_the_lms()
    registration, app = register(), WSGIHandler()
    print(json.dumps(registration), flush=True)
    server.run()
