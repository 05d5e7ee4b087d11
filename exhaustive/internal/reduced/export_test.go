package reduced

var ForecastStates = forecast
