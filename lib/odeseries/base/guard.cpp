#include "odeseries/base/guard.h"

#include <cln/exception.h>
#include <cln/float.h>
#include <ginac/numeric.h>

#include <ios>
#include <new>
#include <system_error>

#include "odeseries/base/work_budget.h"

namespace odeseries {
namespace {

thread_local const std::function<bool()>* is_cancelled = nullptr;
thread_local int scope_depth = 0;

}  // namespace

void poll_cancellation() {
  spend_work(1);
  if (is_cancelled != nullptr && call_back(*is_cancelled)) throw Cancelled();
}

CancellationScope::CancellationScope(const std::function<bool()>& cancelled) : outer_(is_cancelled) {
  if (cancelled) is_cancelled = &cancelled;
  ++scope_depth;
}

CancellationScope::~CancellationScope() {
  is_cancelled = outer_;
  --scope_depth;
}

void rethrow_as_ours() {
  try {
    throw;
  } catch (const CallersException& carried) {
    if (scope_depth > 0) throw;
    std::rethrow_exception(carried.thrown);
  } catch (const Error&) {
    throw;
  } catch (const std::ios_base::failure&) {
    throw;  // Only a stream on which the caller has turned exceptions on throws this.
  } catch (const std::bad_alloc&) {
    throw LimitError("the memory ran out", "lower --order, or give some symbols values with --set");
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::resource_unavailable_try_again) throw InputError(error.what());
    throw LimitError("the system would not start another thread", "use --threads 1");
  } catch (const cln::division_by_0_exception&) {
    throw InputError("a value divides by zero", "check the values of the parameters");
  } catch (const cln::notreached_exception& error) {
    throw api::InternalError(error.what());
  } catch (const cln::as_exception& error) {
    throw api::InternalError(error.what());
  } catch (const cln::runtime_exception&) {
    throw LimitError("a value is too large or too small even for long floats", "rescale the model");
  } catch (const GiNaC::pole_error&) {
    throw InputError("a value is infinite", "check the values of the parameters");
  } catch (const std::overflow_error&) {
    throw InputError("a value divides by zero", "check the values of the parameters");
  } catch (const std::domain_error& error) {
    throw InputError(std::string("a value ") + error.what());
  } catch (const std::exception& error) {
    throw api::InternalError(error.what());
  }
}

}  // namespace odeseries
