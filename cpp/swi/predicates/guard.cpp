#include "swi/predicates/guard.h"

#include <optional>
#include <stdexcept>

#include "base/exception_state.h"
#include "swi/convert/term_writer.h"

namespace generalize::swi {
namespace {

std::string megabytes(size_t bytes) {
  constexpr size_t kMegabyte = size_t{1} << 20;
  if (bytes < kMegabyte) return std::to_string(bytes) + " bytes";
  return std::to_string((bytes + kMegabyte - 1) / kMegabyte) + " MiB";
}

// Before version 10, thread_exit/1 in a signal handler unwinds the stack with an exception that is
// not one of C++, and swallowing it aborts the process.
void let_thread_exit_pass() {
  if (!std::current_exception()) throw;
}

// The Prolog error for the exception that is being handled. PlFail passes through.
InputError current_error() {
  try {
    throw;
  } catch (const InputError& error) {
    return error;
  } catch (const LimitReached& limit) {
    const char* option = limit.cause == Stop::kSteps ? "step_limit" : "time_limit";
    return resource_error(
        option,
        std::string(
            "The limit came before the answer, and no partial answer would be right: raise ") +
            option);
  } catch (const OverMemoryLimit& memory) {
    return resource_error("memory_limit", "This needs at least " + megabytes(memory.needed) +
                                              ", and memory_limit is " + megabytes(memory.limit) +
                                              ": raise memory_limit, or pass smaller terms");
  } catch (const ValueOverflow&) {
    return resource_error("tau",
                          "The terms unfold to more than 2^62 subterms, which tau can't count: use "
                          "lcg/3, or smaller terms");
  } catch (const std::bad_alloc&) {
    return resource_error("memory", "");
  } catch (const std::length_error&) {
    return resource_error(
        "term_size",
        "There are more than 2^31 distinct subterms, arguments or pairs: pass smaller terms");
  } catch (const std::exception& error) {
    return {"system_error", nullptr, {}, error.what()};
  }
}

term_t formal_term(const InputError& error, std::optional<Call>& call) {
  const term_t formal = new_ref();
  term_t culprit = error.culprit.ref;
  if (error.culprit.term != kNoTerm) culprit = TermWriter(*call).term(error.culprit.term);
  if (error.expected == nullptr) {
    must(PL_put_atom_chars(formal, error.kind));
  } else if (culprit == 0) {
    must(PL_unify_term(formal, PL_FUNCTOR_CHARS, error.kind, 1, PL_CHARS, error.expected));
  } else {
    must(PL_unify_term(formal, PL_FUNCTOR_CHARS, error.kind, 2, PL_CHARS, error.expected, PL_TERM,
                       culprit));
  }
  return formal;
}

void raise(Indicator predicate, term_t formal, const std::string& advice) {
  const term_t message = new_ref();
  const term_t error = new_ref();
  must(PL_put_atom_chars(
      message,
      advice.empty()
          ? "The system has no more memory for this process: pass smaller terms, or free some"
          : advice.c_str()));
  must(PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_TERM, formal,  //
                     PL_FUNCTOR_CHARS, "context", 2,                        //
                     PL_FUNCTOR_CHARS, ":", 2, PL_CHARS, "generalize",      //
                     PL_FUNCTOR_CHARS, "/", 2, PL_CHARS, predicate.name, PL_INT, predicate.arity,
                     PL_TERM, message));
  static_cast<void>(PL_raise_exception(error));
}

template <class Body>
bool guard(Indicator predicate, const Body& body) {
  allocate_exception_state();
  std::optional<Call> call;
  try {
    try {
      return body(call);
    } catch (const PlFail&) {
      throw;
    } catch (...) {
      let_thread_exit_pass();
      const InputError error = current_error();
      const term_t formal = formal_term(error, call);
      call.reset();
      raise(predicate, formal, error.advice);
    }
  } catch (const PlFail&) {
    // Prolog's own exception is pending.
  } catch (...) {
    let_thread_exit_pass();
    return PL_resource_error("memory");
  }
  return false;
}

}  // namespace

bool run_guarded(Indicator predicate, Family family, term_t options,
                 const std::function<bool(Call&)>& body,
                 const std::shared_ptr<Statistics>& counted) {
  return guard(predicate, [&](std::optional<Call>& place) {
    Call& call = place.emplace(read_options(family, options), counted);
    return body(call) && call.unify_statistics(call.options);
  });
}

bool run_inside_call(Indicator predicate, const std::function<bool()>& body) {
  return guard(predicate, [&](std::optional<Call>& /*none*/) { return body(); });
}

}  // namespace generalize::swi
