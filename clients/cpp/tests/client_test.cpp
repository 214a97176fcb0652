// The client against real daemons. UPTO_BINARY names the program.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include "upto/client.h"

#include <doctest/doctest.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>
#include <utility>

using namespace upto::client;

namespace {

// `upto serve` with durable sessions, which can be killed and started again at its address.
class Daemon {
 public:
  explicit Daemon(const std::string& token = "") {
    folder_ = (std::filesystem::temp_directory_path() / "upto-test-XXXXXX").string();
    REQUIRE(mkdtemp(folder_.data()) != nullptr);
    if (!token.empty()) {
      std::ofstream(folder_ + "/token") << token;
      token_option_ = "--token-file=" + folder_ + "/token";
    }
    restart();
  }
  Daemon(const Daemon&) = delete;
  ~Daemon() {
    kill_now();
    std::filesystem::remove_all(folder_);
  }

  std::string address() const { return "unix:" + folder_ + "/socket"; }

  void kill_now() {
    if (process_ != 0) {
      kill(process_, SIGKILL);
      waitpid(std::exchange(process_, 0), nullptr, 0);
    }
  }

  void restart() {
    kill_now();
    char* program = std::getenv("UPTO_BINARY");
    REQUIRE(program != nullptr);
    std::vector<std::string> options = {"serve",
                                        "--listen=" + address(),
                                        "--log-level=off",
                                        "--state-dir=" + folder_ + "/state",
                                        "--max-request-mb=1",
                                        token_option_};
    std::vector<char*> arguments = {program};
    for (std::string& option : options) {
      arguments.push_back(option.data());
    }
    arguments.push_back(nullptr);
    std::array<int, 2> output{};
    REQUIRE(pipe(output.data()) == 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    std::array<char*, 1> no_variables{};
    REQUIRE(posix_spawn(&process_, program, &actions, nullptr, arguments.data(),
                        no_variables.data()) == 0);
    posix_spawn_file_actions_destroy(&actions);
    close(output[1]);
    char first = 0;
    REQUIRE(read(output[0], &first, 1) == 1);
    close(output[0]);
  }

 private:
  std::string folder_;
  std::string token_option_ = "--no-auth";
  pid_t process_ = 0;
};

// Its shortest word has ten thousand million letters.
Language endless() {
  std::vector<Language> parts;
  for (const int prime : {101, 103, 107, 109, 113}) {
    parts.emplace_back("(?:(?:b*a){" + std::to_string(prime) + "})+");
  }
  return Language::intersection_of(parts);
}

Error error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("nothing was thrown");
}

Settings on_progress(const std::function<void()>& action) {
  Settings settings;
  settings.on_progress = [action](double, std::uint64_t) { action(); };
  return settings;
}

}  // namespace

TEST_CASE("the six questions") {
  Daemon daemon;
  Client client(daemon.address());
  CHECK(client.equal("(ab)*a", "a(ba)*").holds());
  const Verdict verdict = client.subset("x[0-9]+", "x", {"determinize", true});
  CHECK(!verdict);
  CHECK(verdict.counterexample.value().word.text == "x0");
  CHECK(verdict.counterexample.value().guards.at(1).text == "[0-9]");
  CHECK(verdict.stats.engine == "determinize");
  CHECK(verdict.stats.counters.at("explored") > 0);
  CHECK(client.disjoint("[ab]c", "b.").counterexample.value().in == "both");
  CHECK(client.empty("é\"😀").counterexample.value().word.text == "é\"😀");
  CHECK(client.universal(Language::regex(".*", {"s"})).holds());
  CHECK(!client.member("a*", "b").holds());

  CheckOptions with_core;
  with_core.core = true;
  with_core.reproducible = true;
  const Core core = client.empty(Language("a+") & ".*" & "b+", with_core).core.value();
  CHECK(core.members.size() == 2);
  CHECK(core.members.at(1).index == 2);

  const Verdict unknown = client.with({"", 20}).empty(endless());
  CHECK(unknown.reason == "timeout");
  CHECK(error_of([&] { unknown.holds(); }).kind == ErrorKind::undecided);
}

TEST_CASE("forms of language") {
  Daemon daemon;
  Client client(daemon.address());
  const Language letter = "[a-c]";
  CHECK(client.equal((letter | "d") - "b", "[acd]").holds());
  CHECK(client.equal(~letter & "[a-d]", Language::from_json("{\"regex\":\n\"d\"}")).holds());
  CHECK(client.equal(("x" + letter + "y").reverse().star(), "(y[a-c]x)*").holds());
  const Language machine = client.define(
      "machine",
      Language::automaton(Value::record({{"symbols", Value::list({"a", "b"})}}), "p", {"q"},
                          {{"p", Value::list({"a"}), "q"}, {"q", Value::list({"b"}), "q"}}));
  CHECK(client.equal(machine, Language::mata("@NFA-explicit\n%Initial p\n%Final q\np a q\nq b q\n"))
            .holds());
  CHECK(client.member(Language::config("q", "machine"), Value::list({"b", "b"})).holds());
  CHECK(client.empty(Language::ltlf("a & !X true")).counterexample.value().word.json() ==
        R"([["a"]])");
}

TEST_CASE("definitions and sessions") {
  Daemon daemon;
  Client client(daemon.address());
  CHECK(client.reduce("[ab]*a[ab]{2}", "minimal", "small").states == 8);
  const Language small = Language::named("small");
  CHECK(client.open_session("shared"));
  CHECK(!client.open_session("shared"));
  client.import_session(client.export_session(), "shared");
  client.drop("small");
  CHECK(error_of([&] { client.empty(small); }).kind == ErrorKind::unknown_name);
  Client shared = Client(daemon.address()).with({"shared"});
  CHECK(shared.member(small, "abb").holds());
  CHECK(client.list_sessions().at(0).definitions == 1);
  client.close_session("shared");
  CHECK(error_of([&] { shared.empty(small); }).kind == ErrorKind::unknown_session);
  CHECK(client.info().limits.at("request_mb") == 1);
  CHECK(client.discover() == client.call("rpc.discover"));
}

TEST_CASE("scripts, programs, samples, exports and rules") {
  Daemon daemon;
  Client client(daemon.address());
  client.run_smt(R"((declare-const x String) (assert (str.in_re x (str.to_re "a"))))");
  CHECK(client.run_smt("(check-sat) (get-value (x))").output == "sat\n((x \"a\"))\n");
  CheckOptions options;
  options.assume = {"b;p"};
  options.certificate = true;
  const Verdict proved =
      client.equal(Language::kat("while b do p", {"b"}), Language::kat("!b", {"b"}), options);
  CHECK(proved.certificate.find("(check-sat)") != std::string::npos);
  CHECK(client.sample(Language::smt(R"((re.+ (str.to_re "a")))"), 3).at(2).text == "aaa");
  CHECK(client.sample("a|b", 5, 0).size() == 2);
  CHECK(client.equal(client.export_language("aa*", "regex"), "a+").holds());

  const Rule wide{"wide", "a+"};
  const Rule narrow{"narrow", "a"};
  const Finding shadowed = client.audit({wide, narrow}, {true}).at(0);
  CHECK(shadowed.kind == "shadowed");
  CHECK(shadowed.by.at(0) == "wide");
  CHECK(client.audit({{"broken", "("}}).at(0).error.value().kind == ErrorKind::syntax);
  CHECK(client.diff({narrow}, {wide}, {false, false, "a{0,2}"}).at(0).witness.value().text == "aa");
}

TEST_CASE("errors and warnings") {
  Daemon daemon("sesame");
  CHECK(error_of([&] { Client{daemon.address()}; }).kind == ErrorKind::unauthorized);
  CHECK(error_of([&] { Client(daemon.address(), {"no"}); }).kind == ErrorKind::unauthorized);
  CHECK(error_of([&] {
          Client(daemon.address() + "-absent", {"", 0});
        }).kind == ErrorKind::connection_lost);
  CHECK_THROWS_AS(Client("7423"), std::invalid_argument);
  Client client(daemon.address(), {"sesame"});
  const Language kept = client.define("kept", "a");
  const Error error = error_of([&] { client.equal("a", "a(b"); });
  CHECK(error.kind == ErrorKind::syntax);
  CHECK(error.pointer == "/right/regex");
  CHECK(error.column == 2);
  CHECK(error_of([&] { client.empty("(a)\\1"); }).kind == ErrorKind::unsupported);
  CHECK(error_of([&] { client.member("a", "\xFF"); }).kind == ErrorKind::syntax);
  CHECK(error_of([&] { client.call("drop", "{"); }).kind == ErrorKind::syntax);
  CHECK(error_of([&] { client.member("a*", std::string(2 << 20, 'a')); }).kind == ErrorKind::limit);
  CHECK(client.member(kept, "a").holds());

  std::string warnings;
  Settings settings;
  settings.on_warning = [&](const std::string& warning) { warnings += warning; };
  client.with(settings).empty(Language::ltlf("GFa"));
  CHECK(warnings.find("GFa") != std::string::npos);
}

TEST_CASE("a long batch keeps its order") {
  Daemon daemon;
  Client client(daemon.address());
  std::vector<Question> questions;
  std::vector<bool> expected;
  for (int number = 0; number < 3000; ++number) {
    questions.push_back(Question::member("\\d*[02468]", std::to_string(number)));
    expected.push_back(number % 2 == 0);
  }
  std::vector<bool> found;
  for (const Verdict& verdict : client.check_all(questions)) {
    found.push_back(verdict.holds());
  }
  CHECK(found == expected);
  CHECK(client.check_all({}).empty());
}

TEST_CASE("another thread cancels") {
  Daemon daemon;
  Client client(daemon.address());
  const Settings cancelling = on_progress([&] { std::thread([&] { client.cancel(); }).join(); });
  CHECK(client.with(cancelling).empty(endless()).reason == "cancelled");
  CHECK(client.member("a", "a").holds());
}

TEST_CASE("a daemon that dies in mid-request") {
  Daemon daemon;
  Client client(daemon.address());
  int reports = 0;
  Settings settings = on_progress([&] { ++reports == 1 ? daemon.restart() : client.cancel(); });
  SUBCASE("a question is asked again") {
    CHECK(client.with(settings).empty(endless()).reason == "cancelled");
  }
  SUBCASE("a change is not") {
    settings.session = "shared";
    client.open_session("shared");
    Client shared = client.with(settings);
    const Language kept = shared.define("kept", "a");
    CHECK(error_of([&] { shared.reduce(endless(), "minimal", "small"); }).kind ==
          ErrorKind::connection_lost);
    CHECK(shared.member(kept, "a").holds());
  }
  SUBCASE("a lost own session is never replaced by an empty one") {
    client.define("kept", "a");
    daemon.restart();
    CHECK(error_of([&] { client.run_smt("(check-sat)"); }).kind == ErrorKind::connection_lost);
    CHECK(client.member("a", "a").holds());
  }
}
