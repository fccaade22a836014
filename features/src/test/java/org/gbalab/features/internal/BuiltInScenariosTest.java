package org.gbalab.features.internal;

import org.junit.platform.suite.api.ConfigurationParameter;
import org.junit.platform.suite.api.IncludeEngines;
import org.junit.platform.suite.api.SelectPackages;
import org.junit.platform.suite.api.Suite;

@Suite
@IncludeEngines("cucumber")
@SelectPackages("gbalab_scenarios")
@ConfigurationParameter(key = "cucumber.glue", value = "org.gbalab.features")
class BuiltInScenariosTest {}
